import type { BaselineCheck, Verdict } from '../baseline/check.js';
import type { TrackedFault } from '../fault/fault.js';
import { type Policy, ruleFor } from './options.js';
import type { Outcome } from './types.js';

export interface Judgement {
  fault: TrackedFault;
  outcome: Outcome;
  /** The reason of the rule or baseline entry that decided. */
  reason?: string | undefined;
  /** Set for a fault that was counted against the baseline. */
  verdict?: Verdict | undefined;
}

/** Decides on a fault once its test has ended. `runnerDecides` may give an unhandled error back to the runner. */
export function judge(
  fault: TrackedFault,
  policy: Policy,
  check: BaselineCheck,
  runnerDecides: (fault: TrackedFault) => boolean,
): Judgement {
  if (fault.silenced) return { fault, outcome: 'silenced' };
  // Under `throw` it was counted at its call site, and needs its entry to get as far as being claimed.
  if (fault.claimed) return { fault, outcome: 'claimed', verdict: check.verdictOn(fault) };

  const rule = ruleFor(policy, fault);
  if (!rule && fault.unhandled && !runnerDecides(fault)) return { fault, outcome: 'failed' };
  const action = rule?.action ?? policy.unclaimed;
  if (action === 'ignore') return { fault, outcome: 'ignored', reason: rule?.reason };

  const verdict = rule?.action === 'print' || fault.unhandled ? undefined : check.count(fault, policy.normalize);
  if (verdict?.covered) return { fault, outcome: 'baselined', reason: verdict.reason, verdict };
  return { fault, outcome: action === 'print' ? 'printed' : 'failed', reason: rule?.reason, verdict };
}

export function throwsAtCallSite(fault: TrackedFault, policy: Policy, check: BaselineCheck): boolean {
  const action = ruleFor(policy, fault)?.action ?? policy.unclaimed;
  return action === 'throw' && !check.count(fault, policy.normalize).covered;
}
