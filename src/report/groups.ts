import { addTotals, type Totals } from '../records/types.js';
import type { FaultLocation } from '../stacks/types.js';
import type { Report, ReportedFault } from './types.js';

/** A test that raised the faults of a group. */
export interface Raiser {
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
  raisers: Raiser[];
}

/** Most frequent first. */
export function groupsOf(faults: readonly ReportedFault[]): Group[] {
  const groups = new Map<string, { first: ReportedFault; count: number; raisers: Map<string, Raiser> }>();
  for (const fault of faults) {
    const { outcome, level, channel, origin, name, code, message, location, testFile, test, stack } = fault;
    const key = JSON.stringify([outcome, level, channel, origin, name, code, message, location]);
    const group = groups.get(key) ?? { first: fault, count: 0, raisers: new Map<string, Raiser>() };
    groups.set(key, group);
    group.count++;

    const raiserKey = JSON.stringify([testFile, test]);
    const place = stack.findLast((frame) => frame.file === testFile);
    const raiser = group.raisers.get(raiserKey) ?? { testFile, test, count: 0, place };
    group.raisers.set(raiserKey, raiser);
    raiser.count++;
  }
  return [...groups.values()]
    .map((group) => ({ ...group, raisers: [...group.raisers.values()].sort(byCount) }))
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
