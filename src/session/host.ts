import type { RunnerTraits } from '../channels/types.js';
import type { FileData } from '../data/types.js';
import type { TrackedFault } from '../fault/fault.js';
import type { Owner } from '../owners/owner.js';
import type { RunnerEquality } from '../patterns/equality.js';
import type { Outcome } from '../policy/types.js';

/** What an adapter tells the core about its runner and the test file. */
export interface Host extends RunnerTraits {
  readonly root: string;
  readonly path: string;
  /** Whether other test files run in the same process. */
  readonly sharesProcess: boolean;
  equality(): RunnerEquality;
  /** The test of the current async context, for a runner that tracks this itself. */
  currentTest?(): Owner | undefined;
  /** Gives an unhandled error back to the runner if a switch of the user's has a say in it, and tells whether it did. */
  deferToSwitch?(fault: TrackedFault): boolean;
  /** Wraps the printing of faults. */
  aroundPrint?(print: () => void): void;
  readonly reporter: ReporterLink;
}

/** The way from a test file to the reporter, which runs in the runner's main process. */
export interface ReporterLink {
  readonly present: boolean;
  /** The config that adds it. */
  readonly recipe: string;
  /** The value of `EXPECT_FAULTS_BASELINE`. */
  readonly baselineMode: string | undefined;
  /** Whether the faults with this outcome are worth resolving and sending. */
  wants(outcome: Outcome): boolean;
  send(data: FileData): void;
}

/** How a test's own code ended. */
export type TestStatus = 'passed' | 'failed' | 'skipped';
