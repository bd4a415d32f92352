import { syncChannels } from '../channels/install.js';
import { runMindingAct } from '../channels/react.js';
import type { TrackedFault } from '../fault/fault.js';
import { currentCaller, currentContext, hasAsyncContext, runInContext } from '../owners/context.js';
import type { Owner } from '../owners/owner.js';
import { currentBlindSpots, fileHolds, flushTaps, type Scope, type ScopeRules, state } from '../owners/state.js';
import { afterThisRun, fullTurn, rejectNatively, turn } from '../platform/clock.js';
import { release } from '../routing/release.js';
import { giveBack } from '../routing/route.js';

/**
 * Runs `fn` inside a new scope, and gives what `finish` makes of its value; for an async `fn`, a promise of that. The
 * scope closes whatever happens, and `fn`'s error comes out unchanged. `faults` is the list that the scope records into.
 */
export function runScoped<R>(
  rules: ScopeRules,
  fn: () => unknown,
  finish: (value: unknown, scope: Scope, wasAsync: boolean) => R,
  faults: TrackedFault[] = [],
): R | Promise<R> {
  const { test, scope: around, logOwner } = currentCaller();
  // Without async context, a scope that opens after another's `await` is taken to be inside it.
  const parent =
    around ?? (hasAsyncContext ? undefined : state.scopes.find((open) => open.suspended && open.owner === logOwner));
  const scope: Scope = { ...rules, parent, owner: logOwner, contents: { faults, unowned: [] } };
  flushTaps();
  state.scopes = [scope, ...state.scopes];
  syncChannels();
  scope.contents.blindSpots = currentBlindSpots();
  const context = { ...currentContext(), test, scope };

  function fail(error: unknown): never {
    abandon(scope);
    throw error;
  }
  function succeed(value: unknown, wasAsync: boolean): R {
    runInContext(context, flushTaps);
    close(scope);
    const result = finish(value, scope, wasAsync);
    if (scope.owner && !fileHolds() && !scope.failed) releaseUnwanted(scope);
    return result;
  }

  let outcome: { value: unknown; pending?: Promise<unknown> };
  try {
    outcome = runInContext(context, () => {
      const { value, isPending } = runMindingAct(fn);
      return isPending ? { value, pending: Promise.resolve(value) } : { value };
    });
  } catch (error) {
    return fail(error);
  }
  if (!outcome.pending) return succeed(outcome.value, false);

  void afterThisRun(() => {
    scope.suspended = true;
  });
  return outcome.pending.then(async (value) => {
    await fullTurn();
    return succeed(value, true);
  }, fail);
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
  scope.contents.blindSpots?.push(...currentBlindSpots());
  state.scopes = state.scopes.filter((open) => open !== scope);
  syncChannels();
  // With no setup there is no end of the test. The code after the scope has one turn in which to claim its faults.
  if (!scope.owner && scope.contents.faults.length > 0) void turn().then(() => releaseUnwanted(scope));
}

/** Lets go of what was held only for a scope that has closed. Under a setup, an uncaught error waits for its test. */
function releaseUnwanted({ contents, owner }: Scope): void {
  const stillHeld = new Set(state.scopes.flatMap((open) => open.contents.faults));
  const left = contents.faults.filter(
    (fault) =>
      fault.notes.held && !fault.claimed && !fault.silenced && !fault.notes.switchedOff && !stillHeld.has(fault),
  );
  release(
    left.filter((fault) => !fault.unhandled && !(owner && fault.notes.escalate)),
    { test: owner?.name },
  );
  for (const fault of owner ? [] : left.filter(({ unhandled }) => unhandled)) {
    fault.notes.held = undefined;
    void rejectNatively(fault.error);
  }
}
