// Compiled once for each source of `expect`, whose import types.test.ts puts in front.
import { faults } from 'expect-faults';
import { expectTypeOf } from 'expect-type';

expectTypeOf(expect(() => 1).toEmitWarning('a')).toEqualTypeOf<void>();
expectTypeOf(expect(() => 1).not.toEmitExactFaults([/a/], { ordered: false })).toEqualTypeOf<void>();
expectTypeOf(expect(() => JSON.parse('1')).toEmitFault()).toEqualTypeOf<void>();
expectTypeOf(expect(async () => 1).toEmitWarning()).toEqualTypeOf<Promise<void>>();
expectTypeOf(expect(async () => 1).not.toEmitError(TypeError)).toEqualTypeOf<Promise<void>>();
expectTypeOf(expect(() => Promise.resolve()).toEmitDeprecation({ times: 1 })).toEqualTypeOf<Promise<void>>();
expectTypeOf(expect(faults).toHaveDeprecation({ code: 'A', level: ['warning'] })).toEqualTypeOf<void>();
expectTypeOf(expect(Promise.resolve(faults)).resolves.toHaveWarning()).toEqualTypeOf<Promise<void>>();

expect(faults).toHaveFault(expect.stringContaining('a'));
expect(faults).toHaveFault({ message: expect.any(String), cause: { rootCause: RangeError } });
expect(faults).toHaveError({ where: (fault) => fault.level === 'fatal' });
expect(faults).toHaveExactFaults(['a', { message: 'b', times: 2 }]);

// @ts-expect-error a misspelt key
expect(faults).toHaveWarning({ mesage: 'a' });
// @ts-expect-error a misspelt key, beside a right one
expect(() => 1).toEmitWarning({ message: 'a', time: 1 });
// @ts-expect-error a misspelt key in a nested pattern
expect(faults).toHaveError({ cause: { cod: 'a' } });
// @ts-expect-error no such level
expect(faults).toHaveFault({ level: 'warn' });
// @ts-expect-error null is no pattern
expect(faults).not.toHaveFault(null);
// @ts-expect-error a list needs the exact matchers
expect(faults).toHaveFault(['a']);
// @ts-expect-error a predicate goes into `where`
expect(faults).toHaveFault(() => true);

expectTypeOf(expect(() => 1).toThrowFault({ cause: TypeError })).toEqualTypeOf<void>();
expectTypeOf(expect(async () => 1).toThrowFault('a')).toEqualTypeOf<Promise<void>>();
expectTypeOf(expect(Promise.reject(1)).rejects.toBeFault({ code: 1 })).toEqualTypeOf<Promise<void>>();
expectTypeOf(expect({ ok: true, value: 1 }).toBeOk(1)).toEqualTypeOf<void>();
expect([]).toEqual([expect.toBeFault('a'), expect.not.toBeErr(), expect.toBeOk(1), expect.toThrowFault()]);
expect(faults).toHaveError({ cause: expect.toBeFault('a') });
// @ts-expect-error a thrown error has no level
expect(() => 1).toThrowFault({ level: 'error' });
// @ts-expect-error a misspelt key
expect.toBeFault({ mesage: 'a' });

expect(faults).toHaveError({ fields: { status: 404 }, group: /^import/, channel: 'stream' });
expect(faults).toHaveError(new RangeError('too far'));
expect(() => 1).toThrowFault({ is: RangeError, fields: { limit: expect.any(Number) }, cause: new Error('a') });
// @ts-expect-error an error's own field goes into `fields`
expect(() => 1).toThrowFault({ statusCode: 404 });
// @ts-expect-error a thrown error has no group
expect(() => 1).toThrowFault({ group: 'a' });
