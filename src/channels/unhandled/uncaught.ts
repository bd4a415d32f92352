import type { TrackedFault } from '../../fault/fault.js';
import type { Uncaught } from '../../fault/parts.js';
import { type Caller, currentCaller } from '../../owners/context.js';
import { state } from '../../owners/state.js';
import { shared } from '../../platform/shared.js';
import { consoleOutput } from '../../routing/output.js';
import { addHeld } from '../../routing/release.js';
import { type Raised, raise, tellAgain } from '../../routing/route.js';
import { messageOf } from '../../text/format.js';
import { inertMessageOf } from '../../text/inert.js';
import { portableMessage } from '../../text/portable.js';
import { isAssertionError } from '../../usage/named.js';
import { read } from '../../values/values.js';
import { amendCourse, amendUncaught } from '../helpers/amend.js';
import { joinAnnouncement } from '../helpers/announcements.js';

/** Who was running when a rejection was reported. Its handler may come from anywhere. */
const callers = shared('rejections', () => new WeakMap<TrackedFault, Caller>());

/**
 * Records an error that nobody caught. It counts as handled until the runner is about to hear of it. A failed assertion is
 * no fault: it always goes to the runner.
 */
export function raiseUncaught(
  channel: 'rejection' | 'exception',
  error: unknown,
  { early = false, switchedOff = false } = {},
): Raised {
  const isAssertion = isAssertionError(error) || (!state.file && read(error, 'code') === 'ERR_ASSERTION');
  if (isAssertion) return { held: false };
  const raised = raise(false, (isWanted) => {
    const uncaught: Uncaught = { custody: { with: 'handler', isPrinted: false }, timing: early ? 'early' : undefined };
    const event = {
      level: 'fatal',
      channel,
      args: [error],
      trace: error,
      error,
      course: { switchedOff, uncaught },
    } as const;
    if (!isWanted)
      return { ...event, message: () => (uncaught.custody.with === 'handler' ? inertMessageOf : messageOf)(error) };
    const hasText = typeof error === 'string' || typeof read(error, 'message') === 'string';
    const reading =
      !hasText && state.file?.options?.baseline ? { portableMessage: portableMessage([error], false) } : {};
    return { ...event, reading, message: messageOf(error) };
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
  const { owner } = currentCaller();
  const runner = state.file?.runner;
  amendCourse(fault, { switchedOff: false, announces: false });
  if (fault.route.held?.length === 0) addHeld(fault, [consoleOutput('error')]);

  // An error that Node reported early has not reached the bare runner yet, so only this library can fail its test.
  const isEarly = fault.course.uncaught?.timing !== undefined;
  const waits = (): boolean => owner !== undefined && (isEarly || runner?.holdsUnhandled(owner) === true);
  const isKept = held || (waits() && !runner?.hasSwitch?.());
  const isFinal = isEarly || (owner !== undefined && runner?.failsRun?.(owner) === true);
  amendUncaught(fault, { custody: isKept ? { with: 'library', give, isFinal } : { with: 'runner' } });
  return isKept;
}

/** Gives the runner an error that was kept from it. */
export function escalate(fault: TrackedFault): void {
  const { custody } = fault;
  if (custody.with !== 'library') return;
  amendUncaught(fault, { custody: { with: 'runner' } });
  custody.give();
}

/** A rejection that gets its handler after all is a warning, as it is for Node. */
export function markHandledLate(fault: TrackedFault): void {
  fault.level = 'warning';
  amendUncaught(fault, { handledLate: true });
  // Without this library's wait, the handler would have come before Node reported the rejection.
  if (fault.course.uncaught?.timing === 'early' && fault.custody.with === 'library')
    amendUncaught(fault, { custody: { with: 'nobody' } });
  const caller = callers.get(fault);
  if (caller) tellAgain(fault, caller);
}
