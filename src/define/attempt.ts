import type { Result } from '../values/result.js';
import { err, ok } from '../values/result.js';
import {
  causeChain,
  type FaultCaseLike,
  type Following,
  isFaultCase,
  isInstance,
  isThenable,
  read,
} from '../values/values.js';

type Kind = (abstract new (...args: never[]) => unknown) | FaultCaseLike;

/** Calls a sync or async function, and maps its value or its error. */
function settle(
  fn: () => unknown,
  onValue: (value: unknown) => unknown,
  onError: (error: unknown) => unknown,
): unknown {
  if (typeof fn !== 'function') throw new TypeError('Pass a function to run, such as () => load().');
  let value: unknown;
  try {
    value = fn();
  } catch (error) {
    return onError(error);
  }
  return isThenable(value) ? Promise.resolve(value).then(onValue, onError) : onValue(value);
}

/** A handler that maps the errors of these kinds, and rethrows the rest. */
function only(kinds: readonly Kind[], handle: (error: unknown) => unknown): (error: unknown) => unknown {
  if (!Array.isArray(kinds) || kinds.length === 0 || kinds.some((kind) => typeof kind !== 'function')) {
    throw new TypeError('List the error classes or fault cases to take, such as [SyntaxError].');
  }
  return (error) => {
    if (kinds.some((kind) => (isFaultCase(kind) ? kind.is(error) : isInstance(error, kind)))) return handle(error);
    throw error;
  };
}

/**
 * Runs a sync or async function, and gives its value or its error as a {@link Result}.
 *
 * @example
 * const result = await attempt(() => fetch(url));
 * if (!result.ok) retry(result.error);
 */
export function attempt<T>(fn: () => T): Following<T, Result<Awaited<T>>>;
export function attempt(fn: () => unknown): unknown {
  return settle(fn, ok, err);
}

/**
 * Like {@link attempt} for the listed errors, which become the given fault with the original as its cause. Any other
 * error is rethrown.
 *
 * @example
 * const result = collect(() => JSON.parse(text), Job.BadInput, [SyntaxError]);
 */
export function collect<T, Failure>(
  fn: () => T,
  fault: FaultCaseLike & ((context: undefined, related: { cause: unknown }) => Failure),
  kinds: readonly Kind[],
): Following<T, Result<Awaited<T>, Failure>>;
export function collect(
  fn: () => unknown,
  fault: (context: undefined, related: { cause: unknown }) => unknown,
  kinds: readonly Kind[],
): unknown {
  if (!isFaultCase(fault)) throw new TypeError('The second argument of collect must be a case from defineFaults.');
  return settle(
    fn,
    ok,
    only(kinds, (cause) => err(fault(undefined, { cause }))),
  );
}

/**
 * Gives the function's value, or `undefined` if it throws one of the listed errors. Any other error is rethrown.
 *
 * @example
 * const cached = ignore(() => JSON.parse(text), [SyntaxError]);
 */
export function ignore<T>(fn: () => T, kinds: readonly Kind[]): Following<T, Awaited<T> | undefined>;
export function ignore(fn: () => unknown, kinds: readonly Kind[]): unknown {
  return settle(
    fn,
    (value) => value,
    only(kinds, () => undefined),
  );
}

function checked<Value>(result: Result<Value>): Result<Value> {
  const ok = read(result, 'ok');
  if (typeof ok === 'boolean' && (ok ? 'value' : 'error') in result) return result;
  throw new TypeError(
    isThenable(result) ? 'This Result is pending: await it.' : 'Pass { ok: true, value } or { ok: false, error }.',
  );
}

/**
 * Gives a Result's value, or throws its error. A plain fault case is thrown as an Error of that case.
 *
 * @example
 * const config = assume(attempt(() => JSON.parse(text)));
 */
export function assume<Value>(result: Result<Value>): Value {
  const outcome = checked(result);
  if (outcome.ok) return outcome.value;
  throw isFaultCase(outcome.error) ? (outcome.error as unknown as () => Error)() : outcome.error;
}

/**
 * Gives a Result's value, or `null` for a failure.
 *
 * @example
 * const config = orNull(attempt(() => JSON.parse(text))) ?? defaults;
 */
export function orNull<Value>(result: Result<Value>): Value | null {
  const outcome = checked(result);
  return outcome.ok ? outcome.value : null;
}

/**
 * The end of an error's cause chain, which is the error itself if it has no cause. A cycle ends the chain.
 *
 * @example
 * rootCause(new Error('sync failed', { cause: socketError })) === socketError;
 */
export function rootCause(error: unknown): unknown {
  return causeChain(error).at(-1);
}
