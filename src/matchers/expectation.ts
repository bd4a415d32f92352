import type { TrackedFault } from '../fault/fault.js';
import type { Verdict } from './call.js';
import type { Evidence } from './certainty.js';

/** A matcher's checked arguments. */
export interface Expectation {
  /** Whether the assertion is about this fault. */
  concerns(fault: TrackedFault): boolean;
  /** `matched` is what a passing positive assertion claims. */
  judge(evidence: Evidence): { verdict: Verdict; matched: readonly TrackedFault[] };
}
