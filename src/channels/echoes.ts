import { state } from '../owners/state.js';
import { afterThisRun } from '../platform/clock.js';
import { isMock } from '../platform/patch.js';
import { shared } from '../platform/shared.js';
import { consoleText, messageOf } from '../text/format.js';
import { read } from '../values/values.js';
import type { Relay } from './relay.js';

// DOM environments and React repeat a window error on other channels, within the same synchronous run.

/** An error that was just reported to the window, and what became of it. */
export interface WindowError extends Relay {
  error: unknown;
  event: Event;
  /** Whether React 18 reported it while catching it. */
  caughtByReact: boolean;
  /** Whether it repeats an earlier one, whose output has been kept already. */
  isRepeat: boolean;
  /** Whether it has reached the runner's handling of uncaught errors. */
  escalated?: boolean;
}

const recent = shared('window errors', (): WindowError[] => [])();

export function rememberWindowError(windowError: WindowError): void {
  if (recent.length === 0) void afterThisRun(() => recent.splice(0));
  recent.push(windowError);
}

/** The window error that the environment is passing on as an uncaught exception. */
export function windowErrorOf(error: unknown): WindowError | undefined {
  return recent.findLast((seen) => !seen.escalated && Object.is(seen.error, error));
}

/** React 18 reports an error while it catches it, then again when it renders once more or rethrows it. */
export function earlierReportOf(error: unknown, caughtByReact: boolean): WindowError | undefined {
  const isSame = (seen: WindowError): boolean => seen.error === error;
  // A component that renders once more makes a new error.
  const isAlike = (seen: WindowError): boolean =>
    caughtByReact && !seen.fault?.notes.detail && messageOf(seen.error) === messageOf(error);
  const candidates = recent.filter((seen) => seen.caughtByReact && !seen.escalated);
  return candidates.findLast(isSame) ?? candidates.findLast(isAlike);
}

/** The window error that a console call merely repeats. */
export function echoOf(method: string, args: readonly unknown[]): Relay | undefined {
  if (method !== 'error') return undefined;
  const last = recent.at(-1);
  if (state.file?.runner.isEcho?.())
    return last && !last.escalated && !last.isRepeat ? last : { held: last?.held ?? false };
  if (!last) return undefined;

  const [first] = args;
  if (typeof first === 'string' && first.startsWith('The above error occurred in ')) {
    const summarised = recent.find((seen) => seen.caughtByReact && seen.fault && !seen.fault.notes.detail) ?? last;
    const notes = summarised.fault?.notes ?? {};
    notes.detail ??= consoleText(args);
    if (summarised.caughtByReact) notes.switchedOff = false;
    notes.rethrown = first.includes('Consider adding an error boundary');
    return summarised;
  }
  // While the event is in dispatch, it is a listener of the user's that logs.
  if (last.event.eventPhase !== 0 || args.length !== 1) return undefined;
  const isJsdomReport = /^unhandled.exception$/.test(String(read(first, 'type')));
  if (!isJsdomReport && (first !== last.error || last.event.isTrusted)) return undefined;
  // An error that React has caught fails no strict test under a silent spy. A spy that calls through shows by the summary.
  if (last.caughtByReact && last.fault && !isMock(console.error)) last.fault.notes.switchedOff = false;
  return last.isRepeat ? { held: last.held } : last;
}
