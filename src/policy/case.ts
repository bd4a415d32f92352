import type { BaselineCheck, Verdict } from '../baseline/check.js';
import type { TrackedFault } from '../fault/fault.js';
import { ruleFor } from './options.js';
import type { Policy } from './policy.js';
import type { Action } from './types.js';

/** What the faults of one test file are judged by. */
export interface Grounds {
  policyFor(fault: TrackedFault): Policy;
  checkFor(policy: Policy): BaselineCheck;
  /** Whether a setting of the user's has a say in unhandled errors, so that the runner has to decide on them. */
  hasSwitch(): boolean;
  /** Runs the user's predicates, and deals with what they throw. */
  guard(run: () => void): void;
}

/** What the options and the baseline say of a fault. */
export interface Advice {
  action: Action;
  /** That of its rule. */
  reason?: string | undefined;
  /** Set where it was counted against the baseline. */
  verdict?: Verdict | undefined;
  /** It is an unhandled error that no rule excuses, so it fails unless the runner is to decide. */
  unexcused?: 'fails' | 'is left to the runner' | undefined;
  /** If it is printed, an error that was kept from the runner goes there after all. */
  goesOn?: boolean;
}

/** One fault as it is being judged. */
export class Case {
  readonly fault: TrackedFault;
  readonly #grounds: Grounds;
  #advice: Advice | undefined;

  constructor(fault: TrackedFault, grounds: Grounds) {
    this.fault = fault;
    this.#grounds = grounds;
  }

  /** The first reading uses a rule, and takes from the baseline. Where a predicate throws, the fault fails. */
  get advice(): Advice {
    if (!this.#advice)
      this.#grounds.guard(() => {
        this.#advice = adviceOn(this.fault, this.#grounds);
      });
    this.#advice ??= { action: 'fail' };
    return this.#advice;
  }

  /** What the baseline has said of it at its call site, under the `throw` action. */
  get earlierVerdict(): Verdict | undefined {
    return this.#grounds.checkFor(this.#grounds.policyFor(this.fault)).verdictOn(this.fault);
  }
}

function adviceOn(fault: TrackedFault, { policyFor, checkFor, hasSwitch }: Grounds): Advice {
  const policy = policyFor(fault);
  const rule = ruleFor(policy, fault);
  const isFatal = fault.unhandled && fault.level === 'fatal';
  const isExcused = isFatal && rule !== undefined && rule.action !== 'print-on-failure';
  if (isFatal && !isExcused && !hasSwitch()) return { action: 'fail', unexcused: 'fails' };

  const { action = policy.unclaimed, reason } = rule ?? {};
  const prints = action === 'print' || action === 'print-on-failure';
  const isCounted = action !== 'ignore' && !isExcused && !(rule && prints);
  const verdict = isCounted ? checkFor(policy).count(fault, policy) : undefined;
  const isThrownByNode = fault.unhandled && !isFatal;
  if (isThrownByNode && prints && !verdict?.covered && !hasSwitch())
    return { action: 'fail', reason: 'Node runs with --throw-deprecation.', verdict };
  const unexcused = isFatal && !isExcused ? 'is left to the runner' : undefined;
  return { action, reason, verdict, unexcused, goesOn: !isExcused && !(rule && fault.handledLate) };
}

export function throwsAtCallSite(fault: TrackedFault, policy: Policy, check: BaselineCheck): boolean {
  const action = ruleFor(policy, fault)?.action ?? policy.unclaimed;
  const { switchedOff, announces } = fault.course;
  return action === 'throw' && !switchedOff && !announces && !check.count(fault, policy).covered;
}
