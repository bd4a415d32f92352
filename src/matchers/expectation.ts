import type { TrackedFault } from '../fault/fault.js';
import type { Evidence } from './certainty.js';
import type { Verdict } from './types.js';

/** A matcher's checked arguments. */
export interface Expectation {
  /** Whether the assertion is about this fault. */
  concerns(fault: TrackedFault): boolean;
  /** Whether an error that the function threw is what the assertion was looking for among the faults. */
  meansThrown?(error: unknown): boolean;
  /** `matched` is what a passing positive assertion claims. */
  judge(evidence: Evidence): { verdict: Verdict; matched: readonly TrackedFault[] };
}
