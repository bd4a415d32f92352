import { placeOf } from '../fault/places.js';
import { currentCaller } from '../owners/context.js';
import { resolveTrace } from '../stacks/site.js';
import { captureTrace, type Trace } from '../stacks/trace.js';
import { realClock, turn } from '../time/clock.js';
import { isUsageError, pointAt, usageError } from '../usage/errors.js';

/** An assertion that gives a promise. */
export interface Asserting {
  context: string;
  /** The matcher's `this`. Without one, the promise goes straight to the user. */
  runner?: { soft?: boolean | undefined; ownThens?: number };
}

/** Tells the calls of `then` with which a runner keeps its books from those of someone who waits. */
function waitersOf({ runner }: Asserting): (handlers: number) => boolean {
  let { ownThens } = runner ?? {};
  if (ownThens !== undefined) return () => (ownThens as number)-- <= 0;
  // Jest chains `then` and `catch` onto a matcher's promise. Vitest, whose context has `soft`, chains one `then`, and
  // under `expect.soft` attaches both handlers, as an `await` does.
  let runnersOwn = runner ? ('soft' in runner && !runner.soft ? 1 : 2) : 0;
  return (handlers) => runnersOwn-- <= 0 || (handlers === 2 && !runner?.soft);
}

/** Makes a promise tell of each call of its `then`, or of that of one derived from it. */
function watch<T>(promise: Promise<T>, onThen: (handlers: number) => void): Promise<T> {
  const { then } = promise;
  function noting(fulfilled?: () => unknown, rejected?: () => unknown): Promise<unknown> {
    onThen([fulfilled, rejected].filter(Boolean).length);
    return watch(then.call(promise, fulfilled, rejected), onThen);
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

function notAwaited({ context, runner }: Asserting, trace: Trace): Error {
  const { location } = resolveTrace(trace);
  const error = usageError({
    context: location ? `${context} at ${placeOf(location)}` : context,
    problem: 'The assertion was not awaited. Its function is async, so it gives a promise.',
    solution: `Put await in front of ${runner ? 'expect' : 'thrownBy'}(…), or return it.`,
  });
  return pointAt(error, trace);
}

/** Makes the test fail if it does not wait for this outcome, which could otherwise never fail it. */
export function mustBeAwaited<T>(assertion: Asserting, pending: Promise<T>): Promise<T> {
  return currentCaller().logOwner ? tracked(assertion, { pending }) : pending;
}

/**
 * For an assertion that has its answer already, and a better one if it is awaited. If it is not, the test fails by
 * `failure`, where there is one.
 */
export function mayBeAwaited<T>(assertion: Asserting, resume: () => Promise<T>, failure: unknown): Promise<T> {
  return tracked(assertion, { resume, failure });
}

interface Work<T> {
  pending?: Promise<T>;
  /** Starts the work, once someone waits for it. */
  resume?(): Promise<T>;

  failure?: unknown;
}

/** Gives an assertion's promise, and checks at the end of the test whether it was awaited. */
function tracked<T>(assertion: Asserting, { pending, resume, failure }: Work<T>): Promise<T> {
  const trace = captureTrace(tracked);
  // After an `await` the user's line is no longer on the stack.
  const pointed = (error: unknown): unknown =>
    isUsageError(error) && !resolveTrace(error).location ? pointAt(error, trace) : error;
  let [awaited, settled, abandoned] = [false, false, false];
  let follow: (work: Promise<T>) => void = () => {};
  const outcome = new realClock.Promise<T>((resolve, reject) => {
    function end(settle: () => void): void {
      settled = true;
      if (!abandoned) settle();
    }
    const refuse = (error: unknown): void => end(() => reject(pointed(error)));
    follow = (work) => void work.then((value) => end(() => resolve(value)), refuse);
  });
  if (pending) follow(pending);

  const { logOwner } = currentCaller();
  logOwner?.finalChecks.push((failedAlready) => {
    abandoned = !settled;
    if (resume && !awaited) return failure;
    // A test that failed or timed out may well leave an awaited matcher pending.
    return awaited && (settled || failedAlready) ? undefined : notAwaited(assertion, trace);
  });
  // With no setup there is no end of the test, so the failure becomes an unhandled rejection.
  if (!logOwner && failure) void turn().then(() => awaited || follow(realClock.Promise.reject(failure)));

  const isWaiter = waitersOf(assertion);
  return watch(outcome, (handlers) => {
    if (!isWaiter(handlers) || awaited) return;
    awaited = true;
    if (resume) follow(resume());
  });
}
