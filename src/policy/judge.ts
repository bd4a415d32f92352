import type { BaselineCheck, Verdict } from '../baseline/check.js';
import type { TrackedFault } from '../fault/fault.js';
import { wasAsserted } from '../owners/claims.js';
import { ruleFor } from './options.js';
import type { Policy } from './policy.js';
import type { Outcome } from './types.js';

export interface Judgement {
  fault: TrackedFault;
  outcome: Outcome;
  /** The reason of the rule or baseline entry that decided. */
  reason?: string | undefined;
  /** Set for a fault that was counted against the baseline. */
  verdict?: Verdict | undefined;
  /** It is printed only if its test turns out to fail. */
  onlyOnFailure?: boolean;
  /** The runner is to get it, as it would have without this library. */
  escalates?: boolean;
}

/** Decides on a fault once its test has ended. `hasSwitch` tells whether the runner decides on unhandled errors. */
export function judge(fault: TrackedFault, policy: Policy, check: BaselineCheck, hasSwitch: () => boolean): Judgement {
  const { course, custody } = fault;
  if (fault.silenced) return { fault, outcome: 'silenced' };
  // Under the `throw` action a claimed fault keeps its baseline entry, since without one it would be thrown first.
  if (fault.claimed) return { fault, outcome: 'claimed', verdict: check.verdictOn(fault) };
  if (course.switchedOff) return { fault, outcome: 'ignored' };
  if (wasAsserted(fault) && !fault.unhandled) return { fault, outcome: 'claimed' };

  const rule = ruleFor(policy, fault);
  const isFatal = fault.unhandled && fault.level === 'fatal';
  const isExcused = isFatal && rule !== undefined && rule.action !== 'print-on-failure';
  if (isFatal && !isExcused && !hasSwitch()) return { fault, outcome: 'failed' };
  const escalates = isFatal && !isExcused;

  const { action = policy.unclaimed, reason } = rule ?? {};
  if (action === 'ignore') return { fault, outcome: 'ignored', reason, escalates };
  const prints = action === 'print' || action === 'print-on-failure';
  const verdict = isExcused || (rule && prints) ? undefined : check.count(fault, policy);
  if (verdict?.covered) return { fault, outcome: 'baselined', reason: verdict.reason, verdict, escalates };
  if (!prints) return { fault, outcome: 'failed', reason, verdict, escalates };

  if (!isFatal && fault.unhandled && !hasSwitch())
    return { fault, outcome: 'failed', reason: 'Node runs with --throw-deprecation.', verdict };
  if (custody.with === 'handler' && !custody.isPrinted) return { fault, outcome: 'ignored', reason, verdict };
  const goesOn = escalates || !(isFatal || (rule && fault.handledLate));
  return { fault, outcome: 'printed', reason, verdict, escalates: goesOn, onlyOnFailure: action !== 'print' };
}

export function throwsAtCallSite(fault: TrackedFault, policy: Policy, check: BaselineCheck): boolean {
  const action = ruleFor(policy, fault)?.action ?? policy.unclaimed;
  return (
    action === 'throw' && !fault.course.switchedOff && !fault.course.announces && !check.count(fault, policy).covered
  );
}
