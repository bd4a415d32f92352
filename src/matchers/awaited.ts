import { placeOf } from '../fault/places.js';
import { currentCaller } from '../owners/context.js';
import { realClock } from '../platform/clock.js';
import { resolveTrace } from '../stacks/site.js';
import { captureTrace } from '../stacks/trace.js';
import { isUsageError, pointAt, usageError } from '../usage/errors.js';
import type { Call, Verdict } from './call.js';

interface Uses {
  /** How many calls of `then` the runner may still make for its own bookkeeping. */
  runnersOwn: number;
  /** Vitest's `expect.soft` attaches both handlers, as an `await` does. */
  soft: boolean;
  awaited: boolean;
}

/** Makes a promise note whether anyone but the runner takes an interest in it, or in one derived from it. */
function watch<T>(promise: Promise<T>, uses: Uses): Promise<T> {
  const { then } = promise;
  function noting(fulfilled?: () => unknown, rejected?: () => unknown): Promise<unknown> {
    if (uses.runnersOwn-- <= 0 || (fulfilled && rejected && !uses.soft)) uses.awaited = true;
    return watch(then.call(promise, fulfilled, rejected), uses);
  }
  // `await` skips the `then` of a promise whose constructor is Promise. A subclass would not do: zone.js's `then` gives
  // promises of its own class.
  const own = { writable: true, configurable: true };
  return Object.defineProperties(promise, {
    // biome-ignore lint/suspicious/noThenProperty: it is a promise
    then: { ...own, value: noting },
    constructor: { ...own, value: undefined },
  });
}

/** Makes the test fail if it does not wait for this verdict, which could otherwise never fail it. */
export function mustBeAwaited({ runner, context }: Call, pending: Promise<Verdict>): Promise<Verdict> {
  const { logOwner } = currentCaller();
  if (!logOwner) return pending;

  // Jest chains `then` and `catch` onto a matcher's promise. Vitest, whose context has `soft`, chains one `then`.
  const soft = runner.soft === true;
  const uses: Uses = { runnersOwn: 'soft' in runner && !soft ? 1 : 2, soft, awaited: false };
  const trace = captureTrace(mustBeAwaited);
  let settled = false;
  let abandoned = false;

  logOwner.finalChecks.push((failedAlready) => {
    // A test that failed or timed out may well leave an awaited matcher pending.
    abandoned = !settled;
    if (uses.awaited && (settled || failedAlready)) return undefined;
    const { location } = resolveTrace(trace);
    const error = usageError({
      context: location ? `${context} at ${placeOf(location)}` : context,
      problem: 'The assertion was not awaited. Its function is async, so it gives a promise.',
      solution: 'Put await in front of expect(…), or return it.',
    });
    return pointAt(error, trace);
  });

  const watched = new realClock.Promise<Verdict>((resolve, reject) => {
    const unlessAbandoned =
      <T>(settle: (outcome: T) => void) =>
      (outcome: T): void => {
        settled = true;
        if (!abandoned) settle(outcome);
      };
    // After an `await` the user's line is no longer on the stack.
    const refuse = (error: unknown): void =>
      reject(isUsageError(error) && !resolveTrace(error).location ? pointAt(error, trace) : error);
    pending.then(unlessAbandoned(resolve), unlessAbandoned(refuse));
  });
  return watch(watched, uses);
}
