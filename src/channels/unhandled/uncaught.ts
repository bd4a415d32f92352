import type { TrackedFault } from '../../fault/fault.js';
import type { Notes } from '../../fault/notes.js';
import { type Caller, currentCaller } from '../../owners/context.js';
import { state } from '../../owners/state.js';
import { shared } from '../../platform/shared.js';
import { consoleOutput } from '../../routing/output.js';
import { type Raised, raise, tellAgain } from '../../routing/route.js';
import { messageOf } from '../../text/format.js';
import { inertMessageOf } from '../../text/inert.js';
import { portableMessage } from '../../text/portable.js';
import { isAssertionError } from '../../usage/named.js';
import { read } from '../../values/values.js';
import { joinAnnouncement } from '../helpers/announcements.js';

/** Who was running when a rejection was reported. Its handler may come from anywhere. */
const callers = shared('rejections', () => new WeakMap<TrackedFault, Caller>());

/** Records an error that nobody caught. A failed assertion is no fault: it always goes to the runner. */
export function raiseUncaught(channel: 'rejection' | 'exception', error: unknown, notes: Notes): Raised {
  const isAssertion = isAssertionError(error) || (!state.file && read(error, 'code') === 'ERR_ASSERTION');
  if (isAssertion) return { held: false };
  const raised = raise(false, (isWanted) => {
    const event = { level: 'fatal', channel, args: [error], trace: error, error, notes } as const;
    if (!isWanted) return { ...event, message: () => (notes.handled ? inertMessageOf(error) : messageOf(error)) };
    const hasText = typeof error === 'string' || typeof read(error, 'message') === 'string';
    if (!hasText && state.file?.options?.baseline) notes.portableMessage = portableMessage([error], false);
    return { ...event, message: messageOf(error) };
  });
  if (raised.fault && channel === 'rejection') callers.set(raised.fault, currentCaller());
  joinAnnouncement(raised);
  return raised;
}

/**
 * Called as the runner is about to hear of an error that no listener of the user's handles. It tells whether to keep it
 * from the runner for now. If so, `give` may be called later.
 */
export function keepFromRunner({ fault, held }: Raised, give: () => void): boolean {
  if (!fault) return held;
  const { notes } = fault;
  const { owner } = currentCaller();
  const runner = state.file?.runner;
  Object.assign(notes, { handled: false, switchedOff: false, announces: false });
  if (notes.held?.length === 0) notes.held.push(consoleOutput('error'));

  // An error that Node reported early has not reached the bare runner yet, so only this library can fail its test.
  const waits = (): boolean => owner !== undefined && (notes.early === true || runner?.holdsUnhandled(owner) === true);
  const isKept = held || (waits() && !runner?.hasSwitch?.());
  if (owner && runner?.failsRun?.(owner)) notes.failsRun = true;
  Object.assign(notes, isKept ? { escalate: give } : { withRunner: true });
  return isKept;
}

/** A rejection that gets its handler after all is a warning, as it is for Node. */
export function markHandledLate(fault: TrackedFault): void {
  fault.level = 'warning';
  fault.notes.handledLate = true;
  // Without this library's wait, the handler would have come before Node reported the rejection.
  if (fault.notes.early && !fault.notes.overdue) fault.notes.escalate = undefined;
  const caller = callers.get(fault);
  if (caller) tellAgain(fault, caller);
}
