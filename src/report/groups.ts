import { addTotals, type Totals } from '../data/types.js';
import { sourceWords } from '../fault/label.js';
import { OUTCOMES } from '../policy/types.js';
import { withoutNoise } from '../same/gist.js';
import { keyOf } from '../same/items.js';
import { placeText } from '../stacks/place.js';
import type { FaultLocation, FaultPlace } from '../stacks/types.js';
import { count, numeral } from '../text/count.js';
import { kept } from '../values/values.js';
import { ownLineOf } from './sources.js';
import type { Report, ReportedFault } from './types.js';

/** A test that raised the faults of a group. */
export interface GroupTest {
  testFile: string;
  test: string | undefined;
  count: number;
  /** The line of the test file that led to its first one. */
  place: FaultLocation | undefined;
}

/** The occurrences of one fault that met the same end. */
export interface Group {
  first: ReportedFault;
  count: number;
  tests: GroupTest[];
  /** The project's lines behind them, most frequent first. */
  callers: GroupCaller[];
}

export interface GroupCaller {
  place: FaultPlace | undefined;
  /** The same in words, with and without the column. */
  words: [string, string];
  count: number;
}

/** Where a fault comes from, in a few words: the project's line first, then the component, the package and the group. */
function whereFrom(fault: ReportedFault, withColumn: boolean): string[] {
  const { component, group, stack } = fault;
  const show = (place: FaultPlace): string => placeText(withColumn ? place : { ...place, column: undefined });
  const words = sourceWords({ own: ownLineOf(fault), top: stack[0], component }, show);
  return group ? [...words, `in the group ${group.join(' > ')}`] : words;
}

/** Failed ones first, and then the most frequent. With `byFile`, no group has lines in two of the project's files. */
export function groupsOf(faults: readonly ReportedFault[], byFile = false): Group[] {
  const groups = new Map<
    string,
    { first: ReportedFault; count: number; tests: Map<string, GroupTest>; callers: Map<string, GroupCaller> }
  >();
  for (const fault of faults) {
    const {
      outcome,
      origin,
      message,
      gist = withoutNoise(message),
      from,
      componentLocation,
      testFile,
      test,
      stack,
    } = fault;
    const where = whereFrom(fault, true).join(', ');
    const isOwn = origin === 'self' || componentLocation !== undefined || (from && from.line === undefined);
    const own = ownLineOf(fault);
    const key = `${outcome} ${origin} ${byFile && own?.file} ${keyOf({ ...fault, gist, place: isOwn ? own : undefined })}`;
    const group = kept(groups, key, () => ({ first: fault, count: 0, tests: new Map(), callers: new Map() }));
    group.count++;
    const place = stack.findLast((frame) => frame.file === testFile);
    kept(group.tests, JSON.stringify([testFile, test]), () => ({ testFile, test, count: 0, place })).count++;
    kept(
      group.callers,
      where,
      (): GroupCaller => ({ place: own, words: [where, whereFrom(fault, false).join(' · ')], count: 0 }),
    ).count++;
  }
  const rank = ({ first }: Group): number => OUTCOMES.indexOf(first.outcome);
  return [...groups.values()]
    .map((group) => ({
      ...group,
      tests: [...group.tests.values()].sort(byCount),
      callers: [...group.callers.values()].sort(byCount),
    }))
    .sort((a, b) => rank(a) - rank(b) || byCount(a, b));
}

function byCount(a: { count: number }, b: { count: number }): number {
  return b.count - a.count;
}

export function omittedFrom({ testFiles }: Report): Totals {
  return addTotals(testFiles.map((file) => file.omitted));
}

/** Every fault of a run by its outcome, also those that are not listed. */
export function totalsOf(report: Report): Totals {
  const totals = omittedFrom(report);
  for (const { outcome } of report.faults) totals[outcome] = (totals[outcome] ?? 0) + 1;
  return totals;
}

/** One line for each console function that has kept calls from strict mode in a test file, the worst first. */
export function blindFilesIn({ testFiles }: Report): string[] {
  const files = testFiles.flatMap(({ path, mocked }) => (mocked ? { path, ...mocked } : []));
  const lines = files.flatMap(({ path, methods, tests, of, calls }) =>
    Object.entries(calls ?? { '': tests }).map(([who, times]) => {
      const text = calls
        ? `${who} ${times > 0 ? `kept back ${count(times, 'call')}` : 'could not be watched'}`
        : `${numeral(tests)} of ${count(of, 'test')} ran under a mock of ${methods.join(' and ')}`;
      return { times, line: `${path}: ${text}` };
    }),
  );
  return [...new Set(lines.sort((a, b) => b.times - a.times).map(({ line }) => line))];
}
