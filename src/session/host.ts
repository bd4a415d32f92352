import type { RunnerTraits } from '../channels/types.js';
import type { RecordedFault } from '../fault/fault.js';
import type { RunnerEquality } from '../patterns/equality.js';
import type { Owner } from '../scopes/recording.js';

/** What an adapter tells the core about its runner and the test file. */
export interface Host extends RunnerTraits {
  readonly root: string;
  readonly path: string;
  equality(): RunnerEquality;
  /** The test of the current async context, for a runner that tracks this itself. */
  currentTest?(): Owner | undefined;
  /** Gives an unhandled error back to the runner if a switch of the user's has a say in it, and tells whether it did. */
  deferToSwitch?(fault: RecordedFault): boolean;
  /** Wraps the printing of faults. */
  aroundPrint?(print: () => void): void;
}

/** How a test's own code ended. */
export type TestStatus = 'passed' | 'failed' | 'skipped';
