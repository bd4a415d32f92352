import { addTotals, type Totals } from '../data/types.js';
import { sourceWords } from '../fault/label.js';
import { placeText, plainPlace } from '../stacks/place.js';
import type { FaultLocation, FaultPlace } from '../stacks/types.js';
import { kept } from '../values/values.js';
import type { Report, ReportedFault } from './types.js';

/** A test that raised the faults of a group. */
export interface GroupTest {
  testFile: string;
  test: string | undefined;
  count: number;
  /** The line of the test file that led to its first one. */
  place: FaultLocation | undefined;
}

/** The faults that read the same, come from the same place and met the same end. */
export interface Group {
  first: ReportedFault;
  count: number;
  tests: GroupTest[];
}

/** The project's own line behind a fault, also in a report that has no `from`. */
export function ownLineOf({ from, componentLocation, stack }: ReportedFault): FaultPlace | undefined {
  const place = from ?? componentLocation ?? stack.find(({ kind }) => kind === 'project');
  return place && plainPlace(place);
}

/** Where a fault comes from, in a few words: the project's line first, then the component, the package and the group. */
export function whereFrom(fault: ReportedFault, withColumn: boolean): string[] {
  const { component, group, stack } = fault;
  const show = (place: FaultPlace): string => placeText(withColumn ? place : { ...place, column: undefined });
  const words = sourceWords({ own: ownLineOf(fault), top: stack[0], component }, show);
  return group ? [...words, `in the group ${group.join(' > ')}`] : words;
}

/** Most frequent first. */
export function groupsOf(faults: readonly ReportedFault[]): Group[] {
  const groups = new Map<string, { first: ReportedFault; count: number; tests: Map<string, GroupTest> }>();
  for (const fault of faults) {
    const { outcome, level, channel, origin, name, code, message, location, testFile, test, stack } = fault;
    const key = JSON.stringify([
      outcome,
      level,
      channel,
      origin,
      name,
      code,
      message,
      location,
      ownLineOf(fault),
      fault.component,
      fault.group,
    ]);
    const group = kept(groups, key, () => ({ first: fault, count: 0, tests: new Map() }));
    group.count++;

    const place = stack.findLast((frame) => frame.file === testFile);
    kept(group.tests, JSON.stringify([testFile, test]), () => ({ testFile, test, count: 0, place })).count++;
  }
  return [...groups.values()]
    .map((group) => ({ ...group, tests: [...group.tests.values()].sort(byCount) }))
    .sort(byCount);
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
