import type { RecordedFault } from '../fault/fault.js';
import { type Policy, ruleFor } from './options.js';
import type { Outcome } from './types.js';

export interface Judgement {
  fault: RecordedFault;
  outcome: Outcome;
  /** The reason of the rule that decided. */
  reason?: string | undefined;
}

/** Decides on a fault once its test has ended. `runnerDecides` may give an unhandled error back to the runner. */
export function judge(
  fault: RecordedFault,
  policy: Policy,
  runnerDecides: (fault: RecordedFault) => boolean,
): Judgement {
  if (fault.silenced) return { fault, outcome: 'silenced' };
  if (fault.claimed) return { fault, outcome: 'claimed' };

  const rule = ruleFor(policy, fault);
  if (!rule && fault.unhandled && !runnerDecides(fault)) return { fault, outcome: 'failed' };
  const action = rule?.action ?? policy.unclaimed;
  const outcome = action === 'ignore' ? 'ignored' : action === 'print' ? 'printed' : 'failed';
  return { fault, outcome, reason: rule?.reason };
}

export function throwsAtCallSite(fault: RecordedFault, policy: Policy): boolean {
  return (ruleFor(policy, fault)?.action ?? policy.unclaimed) === 'throw';
}
