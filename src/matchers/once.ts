import { TrackedFault } from '../fault/fault.js';
import { placeLines } from '../fault/places.js';
import { currentCaller } from '../owners/context.js';
import type { Deprecation } from '../owners/owner.js';
import { activeFile, type TestFile } from '../owners/state.js';
import { oneLine } from '../text/text.js';
import { orUndefined } from '../values/values.js';

export type Matches = (fault: TrackedFault) => boolean;

/** The hint for a warning that did not come because it had come before, with the way out that works for its source. */
export function warnedOnce(matches: Matches): string | undefined {
  const file = activeFile();
  if (!file) return undefined;
  const candidates = [
    ...file.owner.charged.map((fault) => ({ fault, test: fault.route.lateFrom })),
    ...file.history,
    ...[...file.running].flatMap(({ charged, name }) => charged.map((fault) => ({ fault, test: name }))),
  ];
  const earlier = candidates.find(({ fault }) => fault.level !== 'fatal' && matches(fault));
  if (earlier) {
    const when = earlier.test === undefined ? 'outside any test' : `in "${oneLine(earlier.test)}"`;
    return `a matching fault fired earlier in this file, ${when}:\n  ${placeLines(earlier.fault)[0]}\n${wayOutFor(earlier.fault, file)}`;
  }
  const called = [...(currentCaller().logOwner?.deprecations.values() ?? [])];
  if (file.options?.oncePer === 'test' || !called.some((each) => orUndefined(() => matches(faultOf(each)))))
    return undefined;
  return `the test has called a function that gives a matching warning, but that has fired before. ${ONCE_PER_TEST}`;
}

const ONCE_PER_TEST = "util.deprecate warns once in a process. Set the option oncePer: 'test'.";

function wayOutFor({ reading, name, site, channel }: TrackedFault, { options }: TestFile): string {
  if (reading.authorTrace) {
    return options?.oncePer === 'test'
      ? 'util.deprecate warns once in each test. Assert on the first call, or on the log: expect(faults).toHaveDeprecation(…).'
      : ONCE_PER_TEST;
  }
  if (name === 'DeprecationError')
    return 'depd warns once for each line that calls it. Make the call from another line.';
  if (site.all.some((frame) => frame.package === 'process-warning'))
    return 'process-warning warns once. Set emitted = false on the warning before this test.';
  if (channel === 'process' && site.raisedByNode)
    return 'It may come once in a process, as do those of Node, and of a function that util.deprecate made before the setup ran. Assert on it there.';
  return site.frames[0]?.kind === 'dependency'
    ? 'Its package may warn only once. Assert on it there, or in a test file of its own.'
    : 'Its source may warn only once. Assert on it there, or call resetModules() and load that module afresh.';
}

function faultOf({ message, code }: Deprecation): TrackedFault {
  const given = { name: 'DeprecationWarning', code };
  return new TrackedFault({ level: 'warning', channel: 'process', message: String(message), args: [], given });
}
