import { isPlainObject } from '../values/errors.js';
import type { Result } from '../values/result.js';
import { isObject, read } from '../values/values.js';
import type { ResultReader } from './types.js';

// Keys are tested with `in`, and only the side that is there is read: some libraries throw on the other, and iterating
// a Result can run it.

type Candidate = Record<PropertyKey, unknown>;
type Shape = (result: Candidate) => Result<unknown> | undefined;

const ok = (value: unknown): Result<unknown> => ({ ok: true, value });
const err = (error: unknown): Result<unknown> => ({ ok: false, error });
const call = (result: Candidate, method: string): unknown => (result[method] as () => unknown)();
const hasMethods = (result: Candidate, ...names: string[]): boolean =>
  names.every((name) => typeof result[name] === 'function');

/** A shape that tells its sides apart by the value of one key, and keeps each payload under a key of its own. */
function tagged(tag: string, [okTag, okKey]: [unknown, string], [errTag, errKey]: [unknown, string]): Shape {
  return (result) => {
    if (result[tag] === okTag && okKey in result) return ok(result[okKey]);
    return result[tag] === errTag && errKey in result ? err(result[errKey]) : undefined;
  };
}

function withKey(key: string, shape: Shape): Shape {
  return (result) => (key in result ? shape(result) : undefined);
}

/** neverthrow, ts-results-es and better-result have the payload as a key; oxide.ts unwraps it. */
const isOkMethods: Shape = (result) => {
  if (!hasMethods(result, 'isOk', 'isErr')) return undefined;
  const [side, key, unwrap] = call(result, 'isOk') ? [ok, 'value', 'unwrap'] : [err, 'error', 'unwrapErr'];
  if (key in result) return side(result[key]);
  return hasMethods(result, unwrap) ? side(call(result, unwrap)) : undefined;
};

const purify: Shape = (result) =>
  hasMethods(result, 'isRight', 'isLeft', 'extract')
    ? (call(result, 'isRight') ? ok : err)(call(result, 'extract'))
    : undefined;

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
  'neverthrow, ts-results-es, better-result, oxide.ts': isOkMethods,
  'true-myth, @badrap/result': withKey('isErr', tagged('isOk', [true, 'value'], [false, 'error'])),
  'purify-ts': purify,
  'ts-results': withKey('err', tagged('ok', [true, 'val'], [false, 'val'])),
  'fp-ts, effect Either': tagged('_tag', ['Right', 'right'], ['Left', 'left']),
  'effect Result': tagged('_tag', ['Success', 'success'], ['Failure', 'failure']),
  'effect Exit': effectExit,
  '@praha/byethrow': tagged('type', ['Success', 'value'], ['Failure', 'error']),
  valibot: withKey('typed', tagged('success', [true, 'output'], [false, 'issues'])),
  zod: tagged('success', [true, 'data'], [false, 'error']),
  'Promise.allSettled': tagged('status', ['fulfilled', 'value'], ['rejected', 'reason']),
  '{ ok, value } or { ok, error }': tagged('ok', [true, 'value'], [false, 'error']),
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
