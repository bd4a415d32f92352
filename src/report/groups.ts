import { addTotals, type Totals } from '../data/types.js';
import type { FaultLocation } from '../stacks/types.js';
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

/** Most frequent first. */
export function groupsOf(faults: readonly ReportedFault[]): Group[] {
  const groups = new Map<string, { first: ReportedFault; count: number; tests: Map<string, GroupTest> }>();
  for (const fault of faults) {
    const { outcome, level, channel, origin, name, code, message, location, testFile, test, stack } = fault;
    const key = JSON.stringify([outcome, level, channel, origin, name, code, message, location]);
    const group = groups.get(key) ?? { first: fault, count: 0, tests: new Map<string, GroupTest>() };
    groups.set(key, group);
    group.count++;

    const testKey = JSON.stringify([testFile, test]);
    const place = stack.findLast((frame) => frame.file === testFile);
    const groupTest = group.tests.get(testKey) ?? { testFile, test, count: 0, place };
    group.tests.set(testKey, groupTest);
    groupTest.count++;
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
