import type { FileData, ReportedError } from '../data/types.js';
import { isAbsolute, relative, resolve } from '../platform/paths.js';
import type { FaultPlace } from '../stacks/types.js';
import { kept } from '../values/values.js';
import { REPORT_VERSION, type Report, type ReportedFault, type ReportedTestFile } from './types.js';
import { joinExemptions, joinShares } from './unused.js';

/** A report, and the folder of this machine that stands for its root. */
export interface Part {
  report: Report;
  localRoot: string;
}

/** The report of one test file. */
export function reportOfFile(
  data: FileData,
  coverage: Pick<ReportedTestFile, 'complete' | 'skipped' | 'run' | 'otherRuns' | 'partOf'>,
): Report {
  const { root, path, faults, baseline, counts, omitted, exemptions, mocked } = data;
  return {
    version: REPORT_VERSION,
    root,
    faults: faults.map((fault) => ({ testFile: path, ...fault })),
    testFiles: [{ path, ...coverage, baseline, counts, omitted, ...(mocked && { mocked }) }],
    stale: [],
    exemptions,
  };
}

/** Joins reports into one whose paths are relative to `root`. */
export function joinReports(parts: readonly Part[], root: string): Report {
  const reports = parts.map(({ report, localRoot }) =>
    withPaths(report, (path) => {
      const isElsewhere = isAbsolute(path) && /^[A-Z]:/.exec(path)?.[0] !== /^[A-Z]:/.exec(report.root)?.[0];
      return isElsewhere ? path : relative(root, resolve(localRoot, relative(report.root, path)));
    }),
  );
  const byText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
  const unwatched = [...new Set(reports.flatMap((report) => report.unwatched ?? []))].sort();
  const exemptions = joinExemptions(reports.flatMap((report) => report.exemptions ?? []));
  return {
    version: REPORT_VERSION,
    root,
    faults: reports.flatMap((report) => report.faults).sort((a, b) => byText(a.testFile, b.testFile)),
    testFiles: reports.flatMap((report) => report.testFiles).sort((a, b) => byText(a.path, b.path)),
    // Every shard lists the entries of a deleted test file.
    stale: [...new Map(reports.flatMap((report) => report.stale).map((each) => [JSON.stringify(each), each])).values()],
    ...(unwatched.length > 0 && { unwatched }),
    ...(exemptions.length > 0 && { exemptions }),
    ...(reports.every(({ shares }) => shares) && { shares: joinShares(reports.flatMap(({ shares = [] }) => shares)) }),
  };
}

function withPaths(report: Report, convert: (path: string) => string): Report {
  const converted = new Map<string, string>();
  const move = (path: string): string => kept(converted, path, convert);
  const moved = <Place extends FaultPlace>(place: Place): Place => ({ ...place, file: move(place.file) });
  const error = <T extends ReportedError>(held: T): T => ({
    ...held,
    stack: held.stack.map(moved),
    ...(held.cause && { cause: error(held.cause) }),
    ...(held.suppressed && { suppressed: held.suppressed.map(error) }),
  });
  const fault = (held: ReportedFault): ReportedFault => ({
    ...error(held),
    testFile: move(held.testFile),
    ...(held.location && { location: moved(held.location) }),
    ...(held.from && { from: moved(held.from) }),
    ...(held.componentLocation && { componentLocation: moved(held.componentLocation) }),
    ...(held.errorStack && { errorStack: held.errorStack.map(moved) }),
  });
  return {
    ...report,
    faults: report.faults.map(fault),
    testFiles: report.testFiles.map((file) => ({
      ...file,
      path: move(file.path),
      ...(file.baseline && { baseline: move(file.baseline) }),
      counts: file.counts.map((each) => ({ ...each, ...(each.source && { source: move(each.source) }) })),
    })),
    stale: report.stale.map((entry) => ({ ...entry, baseline: move(entry.baseline) })),
    ...(report.exemptions && {
      exemptions: report.exemptions.map((each) => (each.location ? { ...each, location: moved(each.location) } : each)),
    }),
    ...(report.unwatched && { unwatched: report.unwatched.map(move) }),
  };
}
