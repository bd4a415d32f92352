import { placeOf } from '../fault/describe.js';
import { currentCaller } from '../owners/context.js';
import { captureTrace, resolveTrace } from '../stacks/trace.js';
import { usageError } from '../usage/errors.js';
import type { Call, Verdict } from './call.js';

interface Uses {
  /** How many calls of `then` the runner may still make for its own bookkeeping. */
  runnersOwn: number;
  /** Vitest's `expect.soft` attaches both handlers, as an `await` does. */
  soft: boolean;
  awaited: boolean;
}

/** A promise that notes whether anyone but the runner takes an interest in it, or in one derived from it. */
class Watched<T> extends Promise<T> {
  declare uses: Uses | undefined;

  // biome-ignore lint/suspicious/noThenProperty: it is a promise
  override then<A = T, B = never>(
    fulfilled?: ((value: T) => A | PromiseLike<A>) | null,
    rejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    const { uses } = this;
    if (uses && (uses.runnersOwn-- <= 0 || (fulfilled && rejected && !uses.soft))) uses.awaited = true;
    return Object.assign(super.then(fulfilled, rejected), { uses });
  }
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
    return usageError({
      context: location ? `${context} at ${placeOf(location)}` : context,
      problem: 'The assertion was not awaited. Its function is async, so it gives a promise.',
      solution: 'Put await in front of expect(…), or return it.',
    });
  });

  const watched = new Watched<Verdict>((resolve, reject) => {
    const unlessAbandoned =
      <T>(settle: (outcome: T) => void) =>
      (outcome: T): void => {
        settled = true;
        if (!abandoned) settle(outcome);
      };
    pending.then(unlessAbandoned(resolve), unlessAbandoned(reject));
  });
  return Object.assign(watched, { uses });
}
