import { type Channels, installChannels } from '../channels/install.js';
import type { RunnerTraits, Sink } from '../channels/types.js';
import { labelOf } from '../fault/describe.js';
import type { TrackedFault } from '../fault/fault.js';
import { type Caller, currentCaller, isWithin, releaseContexts } from '../owners/context.js';
import { guarded, type Owner } from '../owners/owner.js';
import { activeFile, type Scope, state, type TestFile } from '../owners/state.js';
import { scopesAround } from '../owners/visibility.js';
import { isAssertionError, named } from '../usage/errors.js';
import { read } from '../values/values.js';
import { dropOverLimit } from './limit.js';
import { printFaults } from './print.js';

/** Without an adapter, as under node:test, every listener is left to whoever runs the code. */
const NO_RUNNER: RunnerTraits = {
  ownsListener: () => true,
  yieldsToListeners: false,
  isAssertion: (error) => isAssertionError(error) || read(error, 'code') === 'ERR_ASSERTION',
};

/** Installs the channels while a `setup` is in force or a scope is open, and removes them otherwise. */
export function syncChannels(): void {
  const current = state();
  const file = activeFile();
  const wanted = file !== undefined || current.scopes.length > 0;
  const notices = file?.options?.notices ?? false;
  if (wanted && current.channels?.notices === notices) {
    current.channels.repair();
    return;
  }

  current.channels?.remove();
  current.channels = undefined;
  if (wanted) {
    const sink = sinkWhile(() => current.channels === channels);
    const channels: Channels = installChannels(sink, notices);
    current.channels = channels;
    current.print = channels.print;
  } else if (!current.file) {
    releaseContexts();
  }
}

/** A wrapper that a user's spy still holds outlives its installation, and must then record nothing. */
export function sinkWhile(isCurrent: () => boolean): Sink {
  return {
    admit: (hasCallSite) => (isCurrent() ? admit(hasCallSite) : 'pass'),
    deliver,
    unrecorded(fn) {
      state().muted++;
      try {
        return fn();
      } finally {
        state().muted--;
      }
    },
    get runner() {
      return state().file?.runner ?? NO_RUNNER;
    },
  };
}

function ownerOf(file: TestFile, { test, logOwner }: Caller): Owner {
  return test && !test.running ? file.owner : (logOwner ?? file.owner);
}

function admit(hasCallSite: boolean): 'record' | 'pass' | 'drop' {
  if (state().muted > 0) return 'pass';
  const here = currentCaller();
  const [innermost] = scopesAround(here).seeing;
  const file = activeFile();
  if (innermost ? innermost.kind === 'pass' : !file) return 'pass';
  if (!file?.options) return 'record';

  const owner = ownerOf(file, here);
  if (owner.charged.length < file.options.limit) return 'record';
  dropOverLimit(owner, file.options.limit, hasCallSite);
  return 'drop';
}

/** The one way of a fault: through the scopes that see it, from the inside out, and then into its owner's log. */
function deliver(fault: TrackedFault, hasCallSite: boolean): boolean {
  const here = currentCaller();
  const file = activeFile();
  const { seeing, unsure } = scopesAround(here);
  if (here.test && !here.test.running) fault.mark({ lateFrom: here.test.name });

  const { takers, passed } = offerToScopes(fault, seeing);
  if (passed && takers.length === 0) return false;
  if (!fault.silenced) for (const scope of unsure) scope.contents.unowned.push(fault);

  if (file) {
    ownerOf(file, here).charged.push(fault);
    if (takers.length === 0) enterLogs(fault, file, here);
    if (file.options?.echo && !fault.silenced) {
      printFaults([fault], here.logOwner?.name);
      fault.mark({ shown: true });
    }
  } else if (takers.length === 0 && !seeing.some((scope) => scope.contents.faults.at(-1) === fault)) {
    return false;
  }

  if (
    hasCallSite &&
    (takers.length > 0 ? takers.some((scope) => scope.throwsOn?.(fault)) : mustThrow(fault, seeing, here))
  ) {
    const error = named(
      'FaultError',
      `${labelOf(fault)}: ${fault.message}`,
      fault.error === undefined ? {} : { cause: fault.error },
    );
    throw Object.assign(error, fault.code !== undefined && { code: fault.code });
  }
  return true;
}

function offerToScopes(fault: TrackedFault, seeing: readonly Scope[]): { takers: Scope[]; passed: boolean } {
  const takers: Scope[] = [];
  for (const scope of seeing) {
    if (takers.some((taker) => isWithin(taker, scope))) continue;
    if (scope.kind === 'pass') return { takers, passed: true };
    if (scope.takes && !guarded(scope.owner, () => scope.takes?.(fault))) continue;
    if (scope.kind === 'hide') fault.silenced = true;
    else scope.contents.faults.push(fault);
    // `capture` shows a fatal fault without accounting for it, so that one goes on outward.
    if (scope.takes && (scope.kind === 'hide' || fault.level !== 'fatal')) takers.push(scope);
  }
  return { takers, passed: false };
}

/** Hands what a failed scope had taken to the scopes and the log around it, so that it is not lost. */
export function giveBack(scope: Scope, fault: TrackedFault): void {
  const around = state().scopes.filter((outer) => isWithin(scope.parent, outer));
  if (offerToScopes(fault, around).takers.length === 0 && scope.owner) enterLog(fault, scope.owner);
}

function enterLogs(fault: TrackedFault, file: TestFile, { test, logOwner = file.owner, ambiguous }: Caller): void {
  if (ambiguous) for (const test of file.running) test.contents.unowned.push(fault);
  enterLog(fault, logOwner);
  if (!fault.late) return;
  if (logOwner !== file.owner) enterLog(fault, file.owner);
  for (const { allows, hear } of test?.watchers ?? [])
    if (allows && guarded(file.owner, () => hear(fault))) fault.claimed = true;
}

function enterLog(fault: TrackedFault, owner: Owner): void {
  owner.contents.faults.push(fault);
  if (owner.watchers.size === 0) return;
  const current = state();
  const nested = current.notifying;
  current.notifying = true;
  for (const { allows, hear } of [...owner.watchers]) {
    if ((allows || !nested) && guarded(owner, () => hear(fault))) fault.claimed = true;
  }
  current.notifying = nested;
}

function mustThrow(fault: TrackedFault, seeing: readonly Scope[], { logOwner }: Caller): boolean {
  const options = activeFile()?.options;
  if (!options?.mayThrow || fault.claimed || fault.level === 'fatal') return false;
  return (
    !seeing.some((scope) => guarded(logOwner, () => scope.expects?.(fault))) &&
    guarded(logOwner, () => options.throws(fault))
  );
}
