import type { TrackedFault } from '../fault/fault.js';
import { currentCaller, hasAsyncContext, runInContext } from '../owners/context.js';
import type { Owner } from '../owners/owner.js';
import { type Scope, type ScopeRules, state } from '../owners/state.js';
import { afterThisRun, fullTurn, turn } from '../platform/clock.js';
import { printFaults } from '../routing/print.js';
import { giveBack, syncChannels } from '../routing/route.js';
import { isThenable } from '../values/values.js';

/**
 * Runs `fn` inside a new scope, and gives what `finish` makes of its value; for an async `fn`, a promise of that. The
 * scope closes whatever happens, and `fn`'s error comes out unchanged.
 */
export function runScoped<R>(
  rules: ScopeRules,
  fn: () => unknown,
  finish: (value: unknown, scope: Scope, wasAsync: boolean) => R,
): R | Promise<R> {
  const { test, scope: home, logOwner } = currentCaller();
  const current = state();
  // Without async context, a scope that opens after another's `await` is taken to be inside it.
  const parent =
    home ?? (hasAsyncContext ? undefined : current.scopes.find((open) => open.suspended && open.owner === logOwner));
  const scope: Scope = { ...rules, parent, owner: logOwner, contents: { faults: [], unowned: [] } };
  current.scopes = [scope, ...current.scopes];
  syncChannels();
  scope.contents.blindSpots = current.channels?.blindSpots() ?? [];

  function fail(error: unknown): never {
    abandon(scope);
    throw error;
  }

  let outcome: { value: unknown } | { pending: Promise<unknown> };
  try {
    outcome = runInContext({ test: test, scope }, () => {
      const value = fn();
      return isThenable(value) ? { pending: Promise.resolve(value) } : { value };
    });
  } catch (error) {
    return fail(error);
  }
  if ('value' in outcome) return finish(outcome.value, close(scope), false);

  afterThisRun(() => {
    scope.suspended = true;
  });
  return outcome.pending.then(async (value) => {
    await fullTurn();
    return finish(value, close(scope), true);
  }, fail);
}

/** Closes the scopes that a test leaves open, as one that times out does. */
export function abandonScopesOf(owner: Owner): void {
  for (const scope of state().scopes) if (scope.owner === owner) abandon(scope);
}

function abandon(scope: Scope): void {
  if (!state().scopes.includes(scope)) return;
  close(scope);
  if (!scope.takes) return;
  for (const fault of scope.contents.faults) if (!fault.claimed && fault.level !== 'fatal') giveBack(scope, fault);
}

function close(scope: Scope): Scope {
  const current = state();
  scope.contents.blindSpots?.push(...(current.channels?.blindSpots() ?? []));
  current.scopes = current.scopes.filter((open) => open !== scope);
  syncChannels();
  if (!scope.owner && scope.contents.faults.length > 0) void turn().then(() => settleUnowned(scope.contents.faults));
  return scope;
}

/** With no runner adapter there is no end of the test. What is unclaimed a turn later goes back to the environment. */
function settleUnowned(faults: TrackedFault[]): void {
  const stillHeld = new Set(state().scopes.flatMap((open) => open.contents.faults));
  const left = faults.filter(
    (fault) => !fault.claimed && !fault.silenced && !fault.extras.shown && !stillHeld.has(fault),
  );
  printFaults(left.filter((fault) => !fault.unhandled));
  for (const fault of left) {
    fault.mark({ shown: true });
    if (fault.unhandled) void Promise.reject(fault.error);
  }
}
