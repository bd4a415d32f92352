import { shared } from '../../platform/shared.js';
import { inV8Form } from '../../text/plain.js';
import { isObject, read } from '../../values/values.js';
import type { CaughtErrors, ErrorReport } from '../types.js';

// React 18 runs all of the user's code inside a DOM event, so that an error reaches the window although React catches it.
// It reports that error again when it retries the render or rethrows it, and logs a summary of it.

/** How many of React's frames lie between its guard and the function that retries a render. */
const RETRY_DEPTH = 8;

const reports = shared('react', () => ({
  /** Those that a later report has repeated or a summary has summed up, each of which happens once. */
  repeated: new WeakSet<ErrorReport>(),
  summarised: new WeakSet<ErrorReport>(),
  /** The last report of each commit whose first error without a boundary has been thrown. React throws no other. */
  rethrown: new WeakSet<ErrorReport>(),
}));

export const caught: CaughtErrors = {
  guardOf(frames) {
    const [guard, , purpose = '', ...outer] = frames.slice(0, RETRY_DEPTH).map(({ name }) => name);
    if (!guard?.includes('invokeGuardedCallback')) return undefined;
    if (purpose.includes('CatchFirstError')) return 'handler';
    if (!purpose.includes('beginWork')) return 'commit';
    return outer.some((name) => name.includes('recoverFromConcurrentError')) ? 'retry' : 'render';
  },

  repeatedBy({ error, guard }, earlier) {
    const open = earlier.filter((seen) => seen.guard && !reports.repeated.has(seen) && !seen.escalated);
    const repeated =
      guard === 'retry'
        ? open.find(
            (seen) => seen.guard === 'render' && !reports.summarised.has(seen) && isSameThrow(seen.error, error),
          )
        : open.findLast((seen) => !guard && Object.is(seen.error, error));
    if (repeated) reports.repeated.add(repeated);
    return repeated;
  },

  // React logs one summary for each error of the render or commit that it keeps, in their order. A failed render that it
  // has retried is not kept, so one that waits for its summary beside other errors is of a retry that worked.
  summarisedBy(text, earlier) {
    if (!text.startsWith('The above error occurred in ')) return undefined;
    const open = earlier.filter((seen) => !reports.summarised.has(seen) && !reports.repeated.has(seen));
    const report =
      open.find(({ guard }) => guard === 'retry' || guard === 'commit') ?? open.find(({ guard }) => guard === 'render');
    if (!report) return undefined;
    reports.summarised.add(report);
    const last = earlier.at(-1) ?? report;
    const rethrown = !reports.rethrown.has(last) && text.includes('Consider adding an error boundary');
    if (rethrown) reports.rethrown.add(last);
    return { report, rethrown };
  },
};

/** A component that renders once more makes a new error, with the same text and at the same line. */
function isSameThrow(first: unknown, second: unknown): boolean {
  const headOf = (error: unknown): unknown =>
    /^[\s\S]*?(\n +at .*|$)/.exec(inV8Form(String(read(error, 'stack') ?? '')))?.[0];
  return isObject(first) && isObject(second) ? headOf(first) === headOf(second) : Object.is(first, second);
}
