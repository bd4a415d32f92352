import { syncChannels } from '../channels/install.js';
import type { TrackedFault } from '../fault/fault.js';
import { FRAMEWORKS } from '../frameworks/index.js';
import { currentCaller, currentContext, hasAsyncContext, runInContext } from '../owners/context.js';
import type { Owner } from '../owners/owner.js';
import type { BlindSpot } from '../owners/runner.js';
import {
  currentBlindSpots,
  faultsArrived,
  fileHolds,
  flushTaps,
  type Scope,
  type ScopeRules,
  state,
} from '../owners/state.js';
import { awaitsRelease, release, takeHeld } from '../routing/release.js';
import { giveBack, offerAgain } from '../routing/route.js';
import { afterThisRun, promiseOf, rejectNatively, turn } from '../time/clock.js';
import { isThenable, read } from '../values/values.js';

/** A result that is there at once, and that a caller who awaits it gets anew, once the function's work has gone on. */
export class Resumable<R> {
  constructor(
    /** Gives the result as it stands, or throws. */
    readonly now: () => R,
    readonly resume: () => Promise<R>,
  ) {}
}

/** Marks the thenable that a scope gives for a {@link Resumable}. */
export const RESUMABLE = Symbol.for('expect-faults.resumable');

/** Whether a thenable stands for work that is done, unless its caller awaits it. */
export function needsNoAwait(value: unknown): boolean {
  return read(value, RESUMABLE) === true || FRAMEWORKS.some((framework) => framework.isFinished?.(value));
}

/**
 * Runs `fn` inside a new scope, and gives what `finish` makes of its value; for an async `fn`, a promise of that. The
 * scope closes whatever happens, and `fn`'s error comes out unchanged. `faults` is the list that the scope records into.
 */
export function runScoped<R>(
  rules: ScopeRules,
  fn: () => unknown,
  finish: (value: unknown, scope: Scope, wasAsync: boolean) => R,
  faults: TrackedFault[] = [],
): R | Promise<R> | Resumable<R> {
  const { test, scope: around, logOwner } = currentCaller();
  // Without async context, a scope that opens after another's `await` is taken to be inside it.
  const parent =
    around ?? (hasAsyncContext ? undefined : state.scopes.find((open) => open.suspended && open.owner === logOwner));
  const contents = { faults, unowned: [], blindSpots: [] as BlindSpot[] };
  const scope: Scope = { ...rules, parent, owner: logOwner, contents, passedOver: [] };
  const context = { ...currentContext(), test, scope };

  function fail(error: unknown): never {
    abandon(scope);
    throw error;
  }
  function succeed(value: unknown, wasAsync: boolean): R {
    runInContext(context, flushTaps);
    close(scope);
    if (!wasAsync) contents.blindSpots = contents.blindSpots.filter(({ onlyLater }) => !onlyLater);
    const result = finish(value, scope, wasAsync);
    if (scope.owner && !fileHolds() && !scope.failed) releaseUnwanted(scope);
    return result;
  }
  function waitFor(pending: PromiseLike<unknown>): Promise<R> {
    void afterThisRun(() => {
      scope.suspended = true;
    });
    const settled = runInContext(context, () => promiseOf(pending));
    return settled.then(async (value) => {
      await faultsArrived();
      return succeed(value, true);
    }, fail);
  }

  open(scope);
  let value: unknown;
  try {
    value = runInContext(context, fn);
  } catch (error) {
    return fail(error);
  }
  if (!isThenable(value)) return succeed(value, false);
  if (!needsNoAwait(value)) return waitFor(value);

  const thenable = value;
  runInContext(context, flushTaps);
  pause(scope);
  return new Resumable(
    () => finish(thenable, scope, false),
    () => {
      scope.paused = false;
      open(scope);
      offerAgain(scope, () => true);
      return waitFor(thenable);
    },
  );
}

function open(scope: Scope): void {
  flushTaps();
  if (!state.scopes.includes(scope)) state.scopes = [scope, ...state.scopes];
  syncChannels();
  scope.contents.blindSpots?.push(...currentBlindSpots());
}

/** An `await` shows only a microtask later. What comes until then is the scope's if it is awaited, and else is not. */
function pause(scope: Scope): void {
  close(scope);
  if (scope.kind === 'pass') return;
  scope.paused = true;
  open(scope);
  void turn().then(() => scope.paused && close(scope));
}

/** Closes the scopes that a test leaves open, as one that times out does. */
export function abandonScopesOf(owner: Owner): void {
  for (const scope of state.scopes) if (scope.owner === owner) abandon(scope);
}

function abandon(scope: Scope): void {
  if (!state.scopes.includes(scope)) return;
  close(scope);
  if (!scope.takes) return;
  for (const fault of scope.contents.faults) if (!fault.claimed && fault.level !== 'fatal') giveBack(scope, fault);
}

function close(scope: Scope): void {
  if (!scope.paused) offerAgain(scope, ({ course, handledLate }) => course.uncaught?.logged === true || handledLate);
  scope.contents.blindSpots?.push(...currentBlindSpots());
  state.scopes = state.scopes.filter((open) => open !== scope);
  syncChannels();
  // With no setup there is no end of the test. The code after the scope has one turn in which to claim its faults.
  if (!scope.owner && scope.contents.faults.length > 0) void turn().then(() => releaseUnwanted(scope));
}

/** Lets go of what was held only for a scope that has closed. Under a setup, an uncaught error waits for its test. */
function releaseUnwanted({ contents, owner }: Scope): void {
  const stillHeld = new Set(state.scopes.flatMap((open) => open.contents.faults));
  const left = contents.faults.filter((fault) => awaitsRelease(fault) && !stillHeld.has(fault));
  release(
    left.filter((fault) => !fault.unhandled && !(owner && fault.custody.with === 'library')),
    { test: owner?.name },
  );
  for (const fault of owner ? [] : left.filter(({ unhandled }) => unhandled)) {
    takeHeld(fault);
    void rejectNatively(fault.error);
  }
}
