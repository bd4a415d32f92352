import { askFrameworks } from '../../frameworks/index.js';
import type { ErrorReport } from '../../frameworks/types.js';
import { state } from '../../owners/state.js';
import { shared } from '../../platform/shared.js';
import { consoleText } from '../../text/format.js';
import { afterThisRun } from '../../time/clock.js';
import { read } from '../../values/values.js';
import { amendReading } from './amend.js';
import { announcementRepeatedBy, noteThrownOn } from './announcements.js';
import type { Relay } from './relay.js';

// DOM environments and frameworks repeat a window error on other channels, within the same synchronous run. Two events are
// one fault only if they are of the same error object, or of the same render.

/** An error that was just reported to the window, and what became of it. */
export interface WindowError extends Relay, ErrorReport {
  event: Event;
  /** Whether it repeats an earlier one, whose output has been kept already. */
  isRepeat: boolean;
}

const recent = shared('window errors', (): WindowError[] => []);

export function rememberWindowError(windowError: WindowError): WindowError {
  if (recent.length === 0) void afterThisRun(() => recent.splice(0));
  if (!recent.includes(windowError)) recent.push(windowError);
  return windowError;
}

/** The window error that the environment is passing on as an uncaught exception. */
export function windowErrorOf(error: unknown): WindowError | undefined {
  return recent.findLast((seen) => !seen.escalated && Object.is(seen.error, error));
}

/** The window error that a framework is reporting once more. */
export function takeEarlierReport(next: ErrorReport): WindowError | undefined {
  return askFrameworks(({ caught }) => caught?.repeatedBy(next, recent));
}

/** The window error, or the announcement of an error, that a console call merely repeats. */
export function echoOf(method: string, args: readonly unknown[]): Relay | undefined {
  if (method !== 'error') return announcementRepeatedBy(args);
  const last = recent.at(-1);
  if (state.file?.runner.isEcho?.(last !== undefined))
    return last && !last.escalated && !last.isRepeat ? last : { held: last?.held ?? false };
  if (!last) return undefined;

  const [first] = args;
  const summary = typeof first === 'string' && askFrameworks(({ caught }) => caught?.summarisedBy(first, recent));
  if (summary) {
    const { fault, error } = summary.report;
    if (fault) amendReading(fault, { detail: consoleText(args) });
    if (fault && summary.rethrown) noteThrownOn({ fault, error });
    return summary.report;
  }
  if (args.length !== 1) return undefined;
  const isJsdomReport = /^unhandled.exception$/.test(String(read(first, 'type')));
  const reported = isJsdomReport ? [read(first, 'detail'), read(first, 'cause')] : last.event.isTrusted ? [] : [first];
  // While the event is in dispatch, it is a listener of the user's that logs.
  const echoed = recent.findLast(({ error, event }) => event.eventPhase === 0 && reported.includes(error));
  return echoed?.isRepeat ? { held: echoed.held } : echoed;
}
