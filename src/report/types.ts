import type { Count } from '../baseline/types.js';
import type { Exemption, FaultData, Mocked, Totals } from '../data/types.js';

export const REPORT_VERSION = 1;

/**
 * What a run recorded: the argument of `onReport`, and the content of the JSON report. Its paths are relative to `root`,
 * with forward slashes.
 *
 * @example
 * const failed = (report: Report) => report.faults.filter((fault) => fault.outcome === 'failed');
 */
export interface Report {
  /** The format's version. */
  version: typeof REPORT_VERSION;
  /** The runner's root folder, on the machine that made the report. */
  root: string;
  /** By test file, and within a test oldest first. */
  faults: ReportedFault[];
  testFiles: ReportedTestFile[];
  stale: StaleEntry[];
  /** The test files that ran without the setup which the config had promised them. Absent where there are none. */
  unwatched?: string[];
  /** The rules that excuse faults, and the calls of `allow`. Absent where there are none. */
  exemptions?: Exemption[];
  /** Those of them that have matched nothing in a whole run. Absent where there are none, or the run was not whole. */
  unused?: Exemption[];
  /** Which parts of its suites it covers, so that a merge can tell a whole run. */
  shares?: Share[];
}

/** A suite is made of `of` parts, which are its test files or its shards, and a run has covered those in `has`. */
export interface Share {
  suite: string;
  of: number;
  has: number[];
}

/**
 * A fault in a report, and what became of it.
 *
 * @example
 * const line = ({ testFile, outcome, message }: ReportedFault) => `${testFile}: ${outcome}: ${message}`;
 */
export interface ReportedFault extends FaultData {
  testFile: string;
}

/**
 * One run of a test file.
 *
 * @example
 * const partial = report.testFiles.filter((file) => !file.complete);
 */
export interface ReportedTestFile {
  path: string;
  /** Whether every test in it passed or is skipped for good. */
  complete: boolean;
  /** Where its own code has skipped some tests, and all others passed: the names of those. */
  skipped?: string[] | undefined;
  /** Where several projects may run the file: a label for this run. */
  run?: string | undefined;
  /** The labels of the other runs. An update drops its entries only if all of them are in the report. */
  otherRuns?: string[] | undefined;
  /** Where shards may each run some of its tests: a label that those runs share, whose counts add up. */
  partOf?: string | undefined;
  /** The baseline that it was checked against. */
  baseline?: string | undefined;
  /** What a baseline has to hold for it. */
  counts: Count[];
  /** By outcome, the faults that are not in `faults`: those of a test past its first 10,000 with that outcome. */
  omitted: Totals;
  /** Set where strict mode was blind to the console. */
  mocked?: Mocked;
}

/**
 * A baseline entry that allows more than the run raised. Its paths are as in the baseline.
 *
 * @example
 * const fixed = report.stale.filter((entry) => entry.seen === 0);
 */
export interface StaleEntry {
  baseline: string;
  testFile: string;
  source: string;
  message: string;
  /** What the entry allows. */
  count: number;
  seen: number;
  reason?: string | undefined;
}

/**
 * The options of the reporter. Paths are relative to the runner's root.
 *
 * @example
 * const options: ReporterOptions = { json: 'reports/faults.json', html: 'reports/faults.html' };
 */
export interface ReporterOptions {
  /** Where to write the JSON report. */
  json?: string | undefined;
  /** Where to write the HTML page. */
  html?: string | undefined;
  /** Whether entries of the baseline that no longer occur are only listed, which is the default, or fail the run. */
  stale?: 'list' | 'fail' | undefined;
  /** Whether rules and calls of `allow` that matched nothing in a whole run are only listed, which is the default, or fail it. */
  unused?: 'list' | 'fail' | undefined;
  /** Called with the report at the end of each run, and awaited. */
  onReport?: ((report: Report) => unknown) | undefined;
}
