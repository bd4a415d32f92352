import { Result as Badrap } from '@badrap/result';
import { R as Belt } from '@mobily/ts-belt';
import { Result as Byethrow } from '@praha/byethrow';
import * as boxed from '@swan-io/boxed';
import * as sweet from '@sweet-monads/either';
import * as sweetMaybe from '@sweet-monads/maybe';
import { Result as Better } from 'better-result';
import * as Exit4 from 'effect/Exit';
import * as Option4 from 'effect/Option';
import * as Result4 from 'effect/Result';
import * as Either3 from 'effect3/Either';
import * as Exit3 from 'effect3/Exit';
import { resultReaders, unwrapErr, unwrapOk } from 'expect-faults';
import { attempt } from 'expect-faults/define';
import folktale from 'folktale';
import * as fp from 'fp-ts/lib/Either.js';
import * as fpOption from 'fp-ts/lib/Option.js';
import monet from 'monet';
import * as neverthrow from 'neverthrow';
import * as optionT from 'option-t/plain_result';
import * as oxide from 'oxide.ts';
import * as purify from 'purify-ts';
import * as TrueMaybe from 'true-myth/maybe';
import * as TrueMyth from 'true-myth/result';
import * as tsResults from 'ts-results';
import * as tsResultsEs from 'ts-results-es';
import * as v from 'valibot';
import { z } from 'zod';
import { failureOf, misuseOf } from '../behaviour/support';

const LIBRARIES = [
  ['neverthrow', neverthrow.ok, neverthrow.err],
  ['ts-results-es', tsResultsEs.Ok, tsResultsEs.Err],
  ['better-result', Better.ok, Better.err],
  ['true-myth', TrueMyth.ok, TrueMyth.err],
  ['@badrap/result', Badrap.ok, Badrap.err],
  ['oxide.ts', oxide.Ok, oxide.Err],
  ['purify-ts', purify.Right, purify.Left],
  ['ts-results', tsResults.Ok, tsResults.Err],
  ['fp-ts', fp.right, fp.left],
  ['effect 3 Either', Either3.right, Either3.left],
  ['effect 3 Exit', Exit3.succeed, Exit3.fail],
  ['effect 3 Exit with a defect', Exit3.succeed, Exit3.die],
  ['effect 4 Result', Result4.succeed, Result4.fail],
  ['effect 4 Exit', Exit4.succeed, Exit4.fail],
  ['effect 4 Exit with a defect', Exit4.succeed, Exit4.die],
  ['@praha/byethrow', Byethrow.succeed, Byethrow.fail],
  ['option-t', optionT.createOk, optionT.createErr],
  ['ts-belt', Belt.Ok, Belt.Error],
  ['folktale Result', folktale.result.Ok, folktale.result.Error],
  ['folktale Validation', folktale.validation.Success, folktale.validation.Failure],
  ['boxed', boxed.Result.Ok, boxed.Result.Error],
  ['monet Either', monet.Right, monet.Left],
  ['monet Validation', monet.Success, monet.Fail],
  ['sweet-monads', sweet.right, sweet.left],
  ['ok with any key', (data) => ({ ok: true, data }), (reason) => ({ reason, ok: false })],
  ['success with any key', (user) => ({ success: true, user }), (message) => ({ success: false, message })],
  ['a plain object', (value) => ({ ok: true, value }), (error) => ({ ok: false, error })],
];

describe.each(LIBRARIES)('%s', (library, ok, err) => {
  test('passes on its side, and is negated on the other', () => {
    expect(ok({ id: 1 })).toBeOk();
    expect(ok({ id: 1 })).toBeOk({ id: 1 });
    expect(ok(undefined)).toBeOk(undefined);
    expect(ok(0)).not.toBeOk(undefined);
    expect(ok('A')).not.toBeErr();
    expect(err('A')).toBeErr();
    expect(err('A')).toBeErr('A');
    expect(err('A')).not.toBeErr('B');
    expect(err('A')).not.toBeOk('A');
    expect([ok(1), err('A')]).toEqual([expect.toBeOk(1), expect.not.toBeOk()]);
  });

  test('fails showing the payload', () => {
    expect(failureOf(() => expect(err(new RangeError('far'))).toBeOk())).toContain(
      'Expected: a success\nReceived a failure:\n  RangeError: far',
    );
    expect(failureOf(() => expect(ok({ id: 1 })).toBeErr())).toContain(
      'Expected: a failure\nReceived a success:\n  { id: 1 }',
    );
    expect(failureOf(() => expect(ok({ id: 1 })).toBeOk({ id: 2 }))).toMatch(/- +"id": 2,\n\+ +"id": 1,/);
    expect(failureOf(() => expect(err('A')).toBeErr('B'))).toContain('Expected: "B"\nReceived: "A"');
    expect(failureOf(() => expect(ok(1)).not.toBeOk(1))).toContain('Expected: no success with this payload');
    expect(failureOf(() => expect(err('A')).not.toBeErr())).toContain(
      "Expected: no failure\nReceived a failure:\n  'A'",
    );
  });

  // @badrap/result puts an Error in the place of a falsy one.
  test.each(library === '@badrap/result' ? [[true]] : [[null], [true], [false], [0], ['']])(
    'gives %j as it is, on either side',
    (payload) => {
      expect([unwrapOk(ok(payload)), unwrapErr(err(payload))]).toEqual([payload, payload]);
    },
  );

  test('reading it raises nothing', () => expect(() => [unwrapOk(ok(1)), unwrapErr(err('A'))]).not.toEmitFault());

  test('unwraps', () => {
    const payload = { id: 1 };
    expect(unwrapOk(ok(payload))).toBe(payload);
    expect(unwrapErr(err(payload))).toBe(payload);
    expect(() => unwrapOk(err(payload))).toThrow('Expected a success, and got a failure:\n  { id: 1 }');
    expect(() => unwrapErr(ok(payload))).toThrow('Expected a failure, and got a success:\n  { id: 1 }');
  });
});

test('zod and valibot', () => {
  expect(z.string().safeParse('a')).toBeOk('a');
  expect(z.string().safeParse(1)).toBeErr(z.ZodError);
  expect(z.string().safeParse(1)).toBeErr(z.string().safeParse(1).error);
  expect(z.string().safeParse(1)).not.toBeErr(z.string().safeParse(true).error);
  expect(v.safeParse(v.string(), 'a')).toBeOk('a');
  expect(v.safeParse(v.string(), 1)).toBeErr([expect.objectContaining({ expected: 'string' })]);
  expect(v.safeParse(v.pipe(v.string(), v.email()), 'a')).toBeErr(/Invalid email/);
});

test('Promise.allSettled, attempt, and successes without a value', async () => {
  const settled = await Promise.allSettled([1, Promise.reject(new TypeError('no'))]);
  expect(settled).toEqual([expect.toBeOk(1), expect.toBeErr(TypeError)]);
  expect(attempt(() => JSON.parse('{'))).toBeErr(SyntaxError);
  for (const empty of [Byethrow.succeed(), Better.ok(), neverthrow.ok(), Exit4.void]) expect(empty).toBeOk(undefined);
});

test('an interrupted Exit has its cause as the error', () => {
  const exit = Exit4.interrupt(1);
  expect(unwrapErr(exit)).toBe(exit.cause);
});

test('two errors that differ in their class, own fields or cause are unequal, at any depth', () => {
  const error = (fields, options) => Object.assign(new Error('same', options), fields);
  const { err } = neverthrow;
  expect(err(error({ status: 404 }))).toBeErr(error({ status: 404 }));
  expect(err(error({}, { cause: error({ a: 1 }) }))).not.toBeErr(error({}, { cause: error({ a: 2 }) }));
  expect(err([error({ a: 1 })])).not.toBeErr([error({ a: 2 })]);
  expect(err(new (class Special extends Error {})('same'))).not.toBeErr(error());
  expect(failureOf(() => expect(err(error({ status: 404 }))).toBeErr(error({ status: 500 })))).toMatch(
    /- +"status": 500,\n\+ +"status": 404,/,
  );

  const [a, b] = [error(), error()].map((each) => Object.assign(each, { cause: each }));
  expect(err(a)).toBeErr(b);
});

test('toBeErr reads a RegExp or a class as a pattern, and a string as a value', () => {
  const result = neverthrow.err(new RangeError('too far'));
  expect(result).toBeErr(/far/);
  expect(result).toBeErr(expect.toBeFault({ message: 'far', is: RangeError }));
  expect(result).not.toBeErr('too far');
  expect(failureOf(() => expect(result).toBeErr(TypeError))).toContain(
    'is: expected TypeError, got RangeError: too far',
  );
});

describe.each([false, true])('what is not a Result is a usage error, negated: %s', (negated) => {
  const on = (subject) => (negated ? expect(subject).not : expect(subject));

  test.each([
    ['a Response', () => new Response('a')],
    ['{ ok: true }', () => ({ ok: true })],
    ['{ success: true }', () => ({ success: true })],
    ['an iterator result', () => [1].values().next()],
    ['null', () => null],
    ['an Option of fp-ts', () => fpOption.some(1)],
    ['an Option of effect', () => Option4.some(1)],
    ['an Option of oxide.ts', () => oxide.Some(1)],
    ['an Option of ts-results-es', () => tsResultsEs.Some(1)],
    ['an Option of ts-results', () => tsResults.Some(1)],
    ['a Maybe of true-myth', () => TrueMaybe.just(1)],
    ['a Maybe of purify-ts', () => purify.Just(1)],
    ['a Maybe of folktale', () => folktale.maybe.Just(1)],
    ['a Maybe of monet', () => monet.Some(1)],
    ['a Maybe of sweet-monads', () => sweetMaybe.just(1)],
    ['an Option of boxed', () => boxed.Option.Some(1)],
    ['an AsyncData of boxed', () => boxed.AsyncData.Done(1)],
    ['a flag with two further keys', () => ({ ok: false, code: 1, message: 'm' })],
    ['two flags', () => ({ ok: true, success: false })],
    ['a payload on both sides', () => ({ ok: false, val: 1, err: 'e' })],
    ['a flag that is no boolean', () => ({ ok: 1, n: 2 })],
    ["another of ReScript's variants", () => ({ TAG: 2, _0: 1 })],
    ['one whose methods are its own', () => ({ isOk: () => true, isErr: () => false, value: () => 1 })],
    ['one that is on neither side yet', () => ({ isOk: () => false, isErr: () => false, error: null })],
    [
      'one whose value is a method',
      () =>
        new (class {
          ok = true;
          value() {}
        })(),
    ],
  ])('%s', (_, create) => {
    for (const matcher of ['toBeOk', 'toBeErr'])
      expect(misuseOf(() => on(create())[matcher]())).toContain('is not a Result');
    expect(misuseOf(() => unwrapOk(create()))).toContain('is not a Result');
    expect(Object.values(resultReaders).map((reader) => reader(create()))).toEqual([undefined, undefined, undefined]);
  });

  test('a pending one points to .resolves, which works', async () => {
    for (const pending of [neverthrow.okAsync(1), Promise.resolve(fp.right(1))]) {
      expect(misuseOf(() => on(pending).toBeOk())).toContain('.resolves');
      await expect(pending).resolves.toBeOk(1);
    }
  });

  test('an untagged shape names its reader', () => {
    expect(misuseOf(() => on([null, 1]).toBeOk())).toContain('resultReaders.tuple');
    expect(misuseOf(() => on({ data: 1, error: null }).toBeOk())).toContain('resultReaders.dataError');
    expect(misuseOf(() => on(new Error('bare')).toBeErr())).toContain('use toBeFault');
  });
});

test('setup adds readers', async () => {
  const { setup } = typeof vi === 'undefined' ? require('expect-faults/jest') : await import('expect-faults/vitest');
  const own = (value) => (typeof value === 'number' ? { ok: value < 400, value, error: value } : undefined);
  let undo = setup({ results: [...Object.values(resultReaders), own] });
  expect([
    [null, 1],
    ['bad', undefined],
  ]).toEqual([expect.toBeOk(1), expect.toBeErr('bad')]);
  expect([
    { data: 1, error: null },
    { data: null, error: 'bad' },
  ]).toEqual([expect.toBeOk(1), expect.toBeErr('bad')]);
  expect([200, 500]).toEqual([expect.toBeOk(200), expect.toBeErr(500)]);
  for (const schema of [z.string(), v.string()]) {
    expect(schema['~standard'].validate('a')).toBeOk('a');
    expect(unwrapErr(schema['~standard'].validate(1))).toMatchObject([{ message: expect.stringContaining('string') }]);
  }
  undo();

  undo = setup({ results: [() => true] });
  expect(misuseOf(() => expect(200).toBeOk())).toContain('A reader in setup({ results }) returned true');
  undo();
  expect(misuseOf(() => expect(200).toBeOk())).toContain('is not a Result');
});
