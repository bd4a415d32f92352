import { markLogLoaded } from '../channels/install.js';
import { currentCaller } from '../owners/context.js';
import type { LogContents } from '../owners/owner.js';
import { usageError } from '../usage/errors.js';
import { createLog } from './log.js';
import type { FaultLog } from './types.js';

function currentContents(): LogContents {
  markLogLoaded();
  const { logOwner, ambiguous } = currentCaller();
  const context = 'Reading the imported faults';
  if (!logOwner) {
    throw usageError({
      context,
      problem: 'Nothing is recording: setup() has not run for this test file, or was undone.',
      solution:
        "Add the plugin from 'expect-faults/vitest/plugin' to Vitest's config, or withFaults from 'expect-faults/jest/config' to " +
        "Jest's, or call setup() in a setup file of your own. Under Playwright, read it in a test or hook of 'expect-faults/playwright'. Under any other runner, use capture(fn).",
    });
  }
  if (ambiguous) {
    throw usageError({
      context,
      problem: 'It cannot tell which test is asking: several are running, and this code has the async context of none.',
      solution:
        'Read it in the test itself. Where there is no async context, as in a browser, do not run these tests concurrently.',
    });
  }
  return logOwner.contents;
}

/**
 * The log of whichever test is running. Outside tests, as in `beforeAll`, it is the log of the file.
 *
 * @example
 * expect(parse('a,b')).toEqual(['a', 'b']);
 * expect(faults).toHaveDeprecation({ code: 'PARSE_STRING', times: 1 });
 */
export const faults: FaultLog = createLog(currentContents);
