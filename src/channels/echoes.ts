import { state } from '../owners/state.js';
import { afterThisRun } from '../platform/clock.js';
import { shared } from '../platform/shared.js';
import { consoleText } from '../text/format.js';
import { isObject, read } from '../values/values.js';
import type { Guard } from './react.js';
import type { Relay } from './relay.js';

// DOM environments and React repeat a window error on other channels, within the same synchronous run. Two events are
// one fault only if they are of the same error object, or of the same render.

/** An error that was just reported to the window, and what became of it. */
export interface WindowError extends Relay {
  error: unknown;
  event: Event;
  /** Set where React 18 reported it while catching it. */
  guard: Guard | undefined;
  /** Whether it repeats an earlier one, whose output has been kept already. */
  isRepeat: boolean;
  /** Whether a later one repeats it. Each is repeated once at most. */
  wasRepeated?: boolean;
  /** Whether React has logged its summary of it. */
  wasSummarised?: boolean;
  /** Whether it has reached the runner's handling of uncaught errors. */
  escalated?: boolean;
}

const run = shared('window errors', () => ({
  recent: [] as WindowError[],
  /** Of the errors that no boundary catches in one commit, React throws only the first. */
  hasRethrown: false,
}))();

export function rememberWindowError(windowError: WindowError): void {
  if (run.recent.length === 0) void afterThisRun(() => run.recent.splice(0));
  run.recent.push(windowError);
  run.hasRethrown = false;
}

/** The window error that the environment is passing on as an uncaught exception. */
export function windowErrorOf(error: unknown): WindowError | undefined {
  return run.recent.findLast((seen) => !seen.escalated && Object.is(seen.error, error));
}

/** React 18 reports an error while it catches it, then again when it retries the render or rethrows it. */
export function takeEarlierReport(error: unknown, guard: Guard | undefined): WindowError | undefined {
  const open = run.recent.filter((seen) => seen.guard && !seen.wasRepeated && !seen.escalated);
  const earlier =
    guard === 'retry'
      ? open.find((seen) => seen.guard === 'render' && !seen.wasSummarised && isSameThrow(seen.error, error))
      : open.findLast((seen) => !guard && Object.is(seen.error, error));
  if (earlier) earlier.wasRepeated = true;
  return earlier;
}

/** A component that renders once more makes a new error, with the same text and at the same line. */
function isSameThrow(first: unknown, second: unknown): boolean {
  const headOf = (error: unknown): unknown => /^[\s\S]*?(\n +at .*|$)/.exec(String(read(error, 'stack') ?? ''))?.[0];
  return isObject(first) && isObject(second) ? headOf(first) === headOf(second) : Object.is(first, second);
}

/** The window error that a console call merely repeats. */
export function echoOf(method: string, args: readonly unknown[]): Relay | undefined {
  if (method !== 'error') return undefined;
  const last = run.recent.at(-1);
  if (state.file?.runner.isEcho?.())
    return last && !last.escalated && !last.isRepeat ? last : { held: last?.held ?? false };
  if (!last) return undefined;

  const [first] = args;
  if (typeof first === 'string' && first.startsWith('The above error occurred in ')) return summarise(first, args);
  if (args.length !== 1) return undefined;
  const isJsdomReport = /^unhandled.exception$/.test(String(read(first, 'type')));
  const reported = isJsdomReport ? [read(first, 'detail'), read(first, 'cause')] : last.event.isTrusted ? [] : [first];
  // While the event is in dispatch, it is a listener of the user's that logs.
  const echoed = run.recent.findLast(({ error, event }) => event.eventPhase === 0 && reported.includes(error));
  return echoed?.isRepeat ? { held: echoed.held } : echoed;
}

/**
 * React logs one summary for each error of the render or commit that it keeps, in their order. A failed render that it
 * has retried is not kept, so one that waits for its summary beside other errors is of a retry that worked.
 */
function summarise(text: string, args: readonly unknown[]): Relay | undefined {
  const open = run.recent.filter((seen) => !seen.wasSummarised && !seen.wasRepeated);
  const summarised =
    open.find(({ guard }) => guard === 'retry' || guard === 'commit') ?? open.find(({ guard }) => guard === 'render');
  if (!summarised) return undefined;
  summarised.wasSummarised = true;
  const rethrown = !run.hasRethrown && text.includes('Consider adding an error boundary');
  run.hasRethrown ||= rethrown;
  Object.assign(summarised.fault?.notes ?? {}, { detail: consoleText(args), rethrown });
  return summarised;
}
