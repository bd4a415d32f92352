import type { SentFile } from '../data/types.js';
import type { TrackedFault } from '../fault/fault.js';
import type { RunnerTraits } from '../owners/runner.js';
import type { Surroundings } from '../policy/options.js';
import { groupBy } from '../values/values.js';

/** What an adapter tells the core about its runner and the test file. */
export interface Host extends RunnerTraits, Surroundings {
  readonly root: string;
  readonly path: string;
  /** The name of the worker fixture that is judged in the place of a test file. `path` is then that fixture's. */
  readonly fixture?: string | undefined;
  /** The paths of the modules that the test file has loaded. */
  loadedFiles(): string[];
  /** How many snapshots the test file has taken so far. */
  snapshots(): number;
  /** Whether other test files run in the same process. */
  readonly sharesProcess: boolean;
  /** Whether the file's tests are filtered or shuffled. */
  isReordered?(): boolean;
  /** Whether other test files have run with the same copies of its modules. */
  readonly sharesModules?: boolean;
  /** Added to the failure for an unhandled error. */
  readonly aboutUnhandled?: string | undefined;
  /** Hears of the faults that fail a test or file, or are printed. */
  onUnclaimed?(faults: TrackedFault[]): void;
  readonly reporter: ReporterLink;
}

/** The way from a test file to the reporter, which runs in the runner's main process. */
export interface ReporterLink {
  readonly present: boolean;
  /** How to add it. */
  readonly recipe: string;
  /** The value of `EXPECT_FAULTS_BASELINE`. */
  readonly baselineMode: string | undefined;
  /** Whether a reporter is likely to read the data, in this run or in a later one that merges it. */
  willBeRead(): boolean;
  send(data: SentFile): void;
}

/** How a test's own code ended. */
export interface TestEnd {
  status: 'passed' | 'failed' | 'skipped';
  /** What the runner has failed it with so far. */
  errors: readonly unknown[];
}

/** How a test file ended. */
export interface FileEnd {
  /** If no test ran, the runner would not show why the file failed. So what would fail it is printed instead. */
  ranTests: boolean;
  failed: boolean;
  skipped: string[];
}

/** The names of the skipped ones among all of a file's tests. Those of one name are told apart by their number. */
export function skippedNames<T>(tests: T[], nameOf: (test: T) => string, isSkipped: (test: T) => boolean): string[] {
  const numbered = (test: T, index: number): string[] =>
    isSkipped(test) ? [`${nameOf(test)}${index > 0 ? ` (${index + 1})` : ''}`] : [];
  return groupBy(tests, nameOf).flatMap((namesakes) => namesakes.flatMap(numbered));
}

/** What an adapter has to do once a test or file is judged. */
export interface Settlement {
  /** What the test or file must fail with. */
  errors: unknown[];
  /** The failures of its earlier tries that no retry forgives. It must fail with these too. */
  standing: unknown[];
  /** Its failure, if no retry may forgive that. */
  final: unknown[];
  /** The errors among its causes that were kept from the runner. If that failure is dropped, the runner gets these. */
  kept: TrackedFault[];
  /** The errors that the runner had got already, and that were claimed afterwards. */
  claimedLate: unknown[];
}
