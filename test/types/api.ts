import { type Captured, capture, type Fault, type FaultLog, faults, passThrough, silence } from 'expect-faults';
import { expectTypeOf } from 'expect-type';

expectTypeOf(capture(() => 1)).toEqualTypeOf<Captured<number>>();
expectTypeOf(capture(async () => 1)).toEqualTypeOf<Promise<Captured<number>>>();
expectTypeOf(capture(() => JSON.parse('1')).faults).toEqualTypeOf<FaultLog>();
expectTypeOf(silence(() => 'a', /a/)).toEqualTypeOf<string>();
expectTypeOf(silence(async () => 'a')).toEqualTypeOf<Promise<string>>();
expectTypeOf(passThrough((): string | undefined => 'a')).toEqualTypeOf<string | undefined>();
expectTypeOf([...faults]).toEqualTypeOf<Fault[]>();
faults.filter({ where: (fault) => expectTypeOf(fault).toEqualTypeOf<Fault>() });
// @ts-expect-error a misspelt key
faults.allow({ mesage: 'a' });
// @ts-expect-error only a matcher counts
faults.claim({ times: 1 });
// @ts-expect-error a misspelt option
capture(() => 1, { matches: 'a' });
