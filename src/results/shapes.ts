import { isPlainObject } from '../values/errors.js';
import type { Result } from '../values/result.js';
import { err, ok } from '../values/result.js';
import { isObject, read } from '../values/values.js';
import type { ResultReader } from './types.js';

// Keys are tested with `in`, and only the side that is there is read: some libraries throw on the other, and iterating
// a Result can run it.

type Candidate = Record<PropertyKey, unknown>;
type Shape = (result: Candidate) => Result<unknown> | undefined;

const call = (result: Candidate, method: string): unknown => (result[method] as () => unknown)();
const hasMethods = (result: Candidate, ...names: string[]): boolean =>
  names.every((name) => typeof result[name] === 'function');

/** A method of that name is no payload. */
const hasPayload = (result: Candidate, key: string): boolean =>
  Object.hasOwn(result, key) || (key in result && typeof result[key] !== 'function');

/** A shape that tells its sides apart by the value of one key, and keeps each payload under a key of its own. */
function tagged(tag: PropertyKey, [okTag, okKey]: [unknown, string], [errTag, errKey]: [unknown, string]): Shape {
  return (result) => {
    if (result[tag] === okTag && hasPayload(result, okKey)) return ok(result[okKey]);
    return result[tag] === errTag && hasPayload(result, errKey) ? err(result[errKey]) : undefined;
  };
}

/** How one side is told: the method that asks for it, the key of its payload, and a method that gives that. */
type Side = [question: string, key: string | undefined, getter?: string];

/** A shape that is asked for its side. A value that is of neither, such as one that is still loading, is no Result. */
function asked(okSide: Side, errSide: Side): Shape {
  return (result) => {
    if (!hasMethods(result, okSide[0], errSide[0])) return undefined;
    const [isOk, isErr] = [call(result, okSide[0]), call(result, errSide[0])];
    if (Boolean(isOk) === Boolean(isErr)) return undefined;
    const [side, [, key, getter]] = isOk ? [ok, okSide] : [err, errSide];
    // Where the methods are the object's own, a function among them is one more.
    const isMethod = Object.hasOwn(result, okSide[0]) && typeof result[key ?? ''] === 'function';
    if (key && !isMethod && hasPayload(result, key)) return side(result[key]);
    return getter && hasMethods(result, getter) ? side(call(result, getter)) : undefined;
  };
}

export function anyOf(...shapes: Shape[]): Shape {
  return (result) => shapes.reduce<ReturnType<Shape>>((found, shape) => found ?? shape(result), undefined);
}

function withKey(key: string, shape: Shape): Shape {
  return (result) => (key in result ? shape(result) : undefined);
}

function withOnlyKeys(keys: string[], shape: Shape): Shape {
  return (result) =>
    isPlainObject(result) && String(Object.keys(result).sort()) === String(keys) ? shape(result) : undefined;
}

/** The side that it is not on is `null`. ts-results has the same keys, with a boolean in `err`. */
const optionT: Shape = withOnlyKeys(['err', 'ok', 'val'], (result) =>
  (result[result.ok ? 'err' : 'val'] ?? null) === null
    ? tagged('ok', [true, 'val'], [false, 'err'])(result)
    : undefined,
);

const tsResults: Shape = (result) =>
  result.err === !result.ok ? tagged('ok', [true, 'val'], [false, 'val'])(result) : undefined;

/** ReScript's variants, whose tags are numbers in its older versions. */
const tsBelt = withOnlyKeys(
  ['TAG', '_0'],
  anyOf(tagged('TAG', [0, '_0'], [1, '_0']), tagged('TAG', ['Ok', '_0'], ['Error', '_0'])),
);

const folktale = anyOf(
  tagged(Symbol.toStringTag, ['folktale:Result.Ok', 'value'], ['folktale:Result.Error', 'value']),
  tagged(Symbol.toStringTag, ['folktale:Validation.Success', 'value'], ['folktale:Validation.Failure', 'value']),
);

/** With a boolean under both names, nothing tells which is the payload. */
const plain: Shape = (result) => {
  const keys = isPlainObject(result) ? Object.keys(result) : [];
  const [tag, other] = keys.filter((key) => ['ok', 'success'].includes(key) && typeof result[key] === 'boolean');
  if (keys.length !== 2 || !tag || other) return undefined;
  return (result[tag] ? ok : err)(Object.values(result)[1 - keys.indexOf(tag)]);
};

/** A cause with one failure or defect gives that. Any other, such as an interruption, is itself the error. */
const effectExit: Shape = (result) => {
  const exit = tagged('_tag', ['Success', 'value'], ['Failure', 'cause'])(result);
  if (!exit || exit.ok) return exit;
  const reasons = read(exit.error, 'reasons') ?? [exit.error];
  const only = Array.isArray(reasons) && reasons.length === 1 ? reasons[0] : undefined;
  const tag = read(only, '_tag');
  return tag === 'Fail' ? err(read(only, 'error')) : tag === 'Die' ? err(read(only, 'defect')) : exit;
};

export const SHAPES: Record<string, Shape> = {
  // First, since it warns when its `isOk` is read.
  folktale,
  'neverthrow, ts-results-es, better-result, oxide.ts': asked(
    ['isOk', 'value', 'unwrap'],
    ['isErr', 'error', 'unwrapErr'],
  ),
  'true-myth, @badrap/result': withKey('isErr', tagged('isOk', [true, 'value'], [false, 'error'])),
  '@swan-io/boxed': asked(['isOk', 'value'], ['isError', 'error']),
  'purify-ts': asked(['isRight', undefined, 'extract'], ['isLeft', undefined, 'extract']),
  '@sweet-monads/either, monet Either': asked(['isRight', 'value'], ['isLeft', 'value']),
  'monet Validation': asked(['isSuccess', undefined, 'success'], ['isFail', undefined, 'fail']),
  'option-t': optionT,
  'ts-results': tsResults,
  '@mobily/ts-belt': tsBelt,
  'fp-ts, effect Either': tagged('_tag', ['Right', 'right'], ['Left', 'left']),
  'effect Result': tagged('_tag', ['Success', 'success'], ['Failure', 'failure']),
  'effect Exit': effectExit,
  '@praha/byethrow': tagged('type', ['Success', 'value'], ['Failure', 'error']),
  valibot: withKey('typed', tagged('success', [true, 'output'], [false, 'issues'])),
  zod: tagged('success', [true, 'data'], [false, 'error']),
  'Promise.allSettled': tagged('status', ['fulfilled', 'value'], ['rejected', 'reason']),
  '{ ok, value } or { ok, error }': tagged('ok', [true, 'value'], [false, 'error']),
  'a boolean "ok" or "success" with one further key': plain,
};

const unlessError = (error: unknown, value: unknown): Result<unknown> =>
  error === null || error === undefined ? ok(value) : err(error);

/**
 * Readers for the shapes that carry no tag, and so are read only on request.
 *
 * @example
 * setup({ results: [resultReaders.tuple, resultReaders.standardSchema] });
 */
export const resultReaders: {
  /** `[error, value]`, which is a success where the error is `null` or `undefined`. */
  tuple: ResultReader;
  /** `{ data, error }`, which is a success where the error is `null` or `undefined`. */
  dataError: ResultReader;
  /** What a Standard Schema's `validate` gives: `{ value }` or `{ issues }`. */
  standardSchema: ResultReader;
} = {
  tuple: (value) => (Array.isArray(value) && value.length === 2 ? unlessError(value[0], value[1]) : undefined),
  dataError: (value) =>
    isObject(value) && 'data' in value && 'error' in value ? unlessError(value.error, value.data) : undefined,
  standardSchema(value) {
    if (!isObject(value)) return undefined;
    if (Array.isArray(value.issues)) return err(value.issues);
    // An iterator's result and an Option have a `value` too, beside their own keys or methods.
    const isBare =
      isPlainObject(value) && Object.keys(value).every((key) => ['value', 'issues', 'typed'].includes(key));
    return isBare && 'value' in value ? ok(value.value) : undefined;
  },
};
