import { type FaultEvent, TrackedFault } from '../fault/fault.js';
import type { Route } from '../fault/parts.js';
import { wholeText } from '../fault/whole.js';
import { claim, markSilenced } from '../owners/claims.js';
import { type Caller, currentCaller, isWithin } from '../owners/context.js';
import { guarded, type Owner } from '../owners/owner.js';
import { activeFile, fileHolds, type Scope, state, type TestFile } from '../owners/state.js';
import { type ScopesAround, scopesAround } from '../owners/visibility.js';
import { during } from '../values/values.js';
import { dropOverLimit } from './limit.js';
import { printOnConsole } from './output.js';
import { faultError } from './throw.js';

// The way of a fault, from top to bottom: `raise` decides whether it is recorded and whether it is held, and `deliver`
// takes it through the open scopes into its owner's log. What is held and ends unclaimed goes on in release.ts.

/** What became of an event that a channel saw. */
export interface Raised {
  /** Absent where it was not recorded. */
  fault?: TrackedFault | undefined;
  /** If not, the channel lets the event go on at once, through the original function. */
  held: boolean;
}

/** How many faults of one test are noted while nothing wants them and no reporter will read them. */
const MOST_NOTED = 10_000;

/**
 * Records an event. `describe` is called only if it is recorded, and is told whether it is held. `hasCallSite` says that
 * the code which raised it is still on the stack, so that an error can be thrown at it.
 */
export function raise(hasCallSite: boolean, describe: (held: boolean) => FaultEvent): Raised {
  if (state.muted) return { held: false };
  const caller = currentCaller();
  const scopes = scopesAround(caller);
  const file = activeFile();
  const [innermost] = scopes.seeing;
  if (innermost ? innermost.kind === 'pass' : !file) return { held: false };

  const isWanted = innermost !== undefined || fileHolds();
  if (caller.owner && file?.options) {
    const { owner } = caller;
    const limit = isWanted || file.runner.reporter.present ? file.options.limit : MOST_NOTED;
    if (owner.charged.length >= limit) {
      if (isWanted) dropOverLimit(owner, limit, hasCallSite);
      else owner.unnoted++;
      return { held: isWanted };
    }
  }

  const fault = new TrackedFault(describe(isWanted));
  const route: Route = fault.route;
  route.test = (caller.test ?? caller.owner)?.test;
  if (caller.test && !caller.test.running) route.lateFrom = caller.test.name;
  const takers = deliver(fault, caller, scopes);
  if (!takers) return { held: false };

  // `echo` prints at once. An uncaught error is still kept from the runner, so that it can be claimed.
  const isEchoed = file?.options?.echo === true && !fault.silenced;
  if (isEchoed && fault.level === 'fatal') printOnConsole('error', wholeText(fault));
  const held = isWanted && !(isEchoed && fault.level !== 'fatal');
  if (held && !isEchoed) route.held = [];

  const throws = (): boolean =>
    takers.length > 0 ? takers.some((scope) => scope.throwsOn?.(fault)) : hasThrowAction(fault, scopes, caller);
  if (hasCallSite && isWanted && throws()) {
    route.thrown = true;
    throw faultError(fault);
  }
  return { fault, held };
}

/** Gives the scopes that keep the fault to themselves, or `undefined` if nobody has recorded it. */
function deliver(fault: TrackedFault, caller: Caller, { seeing, unsure }: ScopesAround): Scope[] | undefined {
  const { takers, passed } = offerToScopes(fault, seeing);
  if (passed && takers.length === 0) return undefined;
  if (!fault.silenced) for (const scope of unsure) scope.contents.unowned.push(fault);

  const file = activeFile();
  if (!file)
    return takers.length > 0 || seeing.some(({ contents }) => contents.faults.at(-1) === fault) ? takers : undefined;
  caller.owner?.charged.push(fault);
  if (takers.length === 0) enterLogs(fault, file, caller);
  return takers;
}

/** Shows the fault to each scope, from the inside out, until one takes it or lets it pass. */
function offerToScopes(fault: TrackedFault, seeing: readonly Scope[]): { takers: Scope[]; passed: boolean } {
  const takers: Scope[] = [];
  for (const scope of seeing) {
    if (takers.some((taker) => isWithin(taker, scope))) continue;
    if (scope.kind === 'pass') return { takers, passed: true };
    if (scope.paused || !offer(scope, fault)) {
      if (scope.paused || fault.level === 'fatal') scope.passedOver.push(fault);
      continue;
    }
    // `capture` shows a fatal fault without claiming it, so that one goes on outward.
    if (scope.takes && (scope.kind === 'hide' || fault.level !== 'fatal')) takers.push(scope);
  }
  return { takers, passed: false };
}

/** Tells whether the scope wants the fault. */
function offer(scope: Scope, fault: TrackedFault): boolean {
  if (scope.takes && !guarded(scope.owner, () => scope.takes?.(fault))) return false;
  if (scope.kind === 'hide') markSilenced(fault);
  else scope.contents.faults.push(fault);
  return true;
}

/** Offers a scope some of the faults that it has passed over once more. */
export function offerAgain(scope: Scope, isDue: (fault: TrackedFault) => boolean): void {
  const due = scope.passedOver.splice(0).filter((fault) => isDue(fault) && !fault.silenced);
  const hidden = new Set(due.filter((fault) => offer(scope, fault) && fault.silenced));
  for (const each of hidden.size > 0 ? [scope.owner, ...state.scopes] : []) {
    if (each) each.contents.faults = each.contents.faults.filter((fault) => !hidden.has(fault));
  }
}

/** Shows a fault to the patterns that an owner has allowed. */
export function claimIfAllowed(fault: TrackedFault, { watchers }: Pick<Owner, 'watchers'>, answerable: Owner): void {
  for (const { allows, hear } of watchers) if (allows && guarded(answerable, () => hear(fault))) claim(fault);
}

/** Hands what a failed scope had taken to the scopes and the log around it, so that it is not lost. */
export function giveBack(scope: Scope, fault: TrackedFault): void {
  const around = state.scopes.filter((outer) => isWithin(scope.parent, outer));
  if (offerToScopes(fault, around).takers.length === 0 && scope.owner) enterLog(fault, scope.owner);
}

function enterLogs(fault: TrackedFault, file: TestFile, { test, logOwner = file.owner, ambiguous }: Caller): void {
  if (ambiguous) for (const running of file.running) running.contents.unowned.push(fault);
  enterLog(fault, logOwner);
  if (!fault.late) return;
  if (logOwner !== file.owner) enterLog(fault, file.owner);
  if (test) claimIfAllowed(fault, test, file.owner);
}

function enterLog(fault: TrackedFault, owner: Owner): void {
  owner.contents.faults.push(fault);
  tell(fault, owner);
}

/** Shows a fault that has changed to the watchers of the logs that it is in. */
export function tellAgain(fault: TrackedFault, { test, logOwner, owner }: Caller): void {
  for (const each of new Set([logOwner, owner])) if (each?.contents.faults.includes(fault)) tell(fault, each);
  if (fault.late && test && owner) claimIfAllowed(fault, test, owner);
}

function tell(fault: TrackedFault, owner: Owner): void {
  if (owner.watchers.size === 0) return;
  const watchers = [...owner.watchers].filter(({ allows }) => allows || !state.notifying);
  during(state, 'notifying', true, () => {
    for (const { hear } of watchers) if (guarded(owner, () => hear(fault))) claim(fault);
  });
}

function hasThrowAction(fault: TrackedFault, { seeing }: ScopesAround, { logOwner }: Caller): boolean {
  const throws = state.file?.options?.throws;
  if (!throws || fault.claimed || fault.level === 'fatal') return false;
  return (
    !seeing.some((scope) => guarded(logOwner, () => scope.expects?.(fault))) && guarded(logOwner, () => throws(fault))
  );
}
