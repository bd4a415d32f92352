import type { Tally, Verdict } from '../baseline/tally.js';
import type { RecordedFault } from '../fault/fault.js';
import { type Policy, ruleFor } from './options.js';
import type { Outcome } from './types.js';

export interface Judgement {
  fault: RecordedFault;
  outcome: Outcome;
  /** The reason of the rule or baseline entry that decided. */
  reason?: string | undefined;
  /** Set for a fault that was counted against the baseline. */
  verdict?: Verdict | undefined;
}

/** Decides on a fault once its test has ended. `runnerDecides` may give an unhandled error back to the runner. */
export function judge(
  fault: RecordedFault,
  policy: Policy,
  tally: Tally,
  runnerDecides: (fault: RecordedFault) => boolean,
): Judgement {
  if (fault.silenced) return { fault, outcome: 'silenced' };
  // Under `throw` it was counted at its call site, and needs its entry to get as far as being claimed.
  if (fault.claimed) return { fault, outcome: 'claimed', verdict: tally.verdictOn(fault) };

  const rule = ruleFor(policy, fault);
  if (!rule && fault.unhandled && !runnerDecides(fault)) return { fault, outcome: 'failed' };
  const action = rule?.action ?? policy.unclaimed;
  if (action === 'ignore') return { fault, outcome: 'ignored', reason: rule?.reason };

  const verdict = rule?.action === 'print' || fault.unhandled ? undefined : tally.count(fault, policy.normalize);
  if (verdict?.covered) return { fault, outcome: 'baselined', reason: verdict.reason, verdict };
  return { fault, outcome: action === 'print' ? 'printed' : 'failed', reason: rule?.reason, verdict };
}

export function throwsAtCallSite(fault: RecordedFault, policy: Policy, tally: Tally): boolean {
  const action = ruleFor(policy, fault)?.action ?? policy.unclaimed;
  return action === 'throw' && !tally.count(fault, policy.normalize).covered;
}
