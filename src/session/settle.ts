import type { BaselineCheck } from '../baseline/check.js';
import type { TrackedFault } from '../fault/fault.js';
import { guarded, type Owner } from '../owners/owner.js';
import { limitFailure, unclaimedFailure } from '../policy/failure.js';
import { type Judgement, judge } from '../policy/judge.js';
import type { Policy } from '../policy/options.js';
import { printFaults } from '../routing/print.js';
import type { Host } from './host.js';

export interface Settlement {
  judgements: Judgement[];
  /** What the test or file must fail with. */
  errors: unknown[];
}

export interface SettleOptions {
  host: Host;
  policyFor(fault: TrackedFault): Policy;
  checkFor(policy: Policy): BaselineCheck;
  isFile: boolean;
  failedAlready: boolean;
  /** The runner can no longer be made to fail, so what would fail is printed. */
  printOnly: boolean;
}

/** Judges all that a test or file was charged with, and prints what is to be printed. */
export function settle(owner: Owner, options: SettleOptions): Settlement {
  const { host, policyFor, checkFor, isFile, failedAlready, printOnly } = options;
  const subject = isFile ? 'This file' : 'This test';
  const checks = owner.finalChecks.flatMap((check) => check(failedAlready) ?? []);
  // Past the limit the test has failed, and judging would resolve the stack of every fault of a flood.
  if (owner.overflow) {
    const judgements = owner.charged.map((fault): Judgement => ({ fault, outcome: 'failed' }));
    return { judgements, errors: [limitFailure(subject, owner, owner.overflow), ...checks] };
  }

  function runnerDecides(fault: TrackedFault): boolean {
    const deferred = host.deferToSwitch?.(fault) === true;
    if (deferred) fault.mark({ handled: true, shown: true });
    return deferred;
  }

  const judgements = owner.charged.map((fault) => {
    let judgement: Judgement = { fault, outcome: 'failed' };
    guarded(owner, () => {
      const policy = policyFor(fault);
      judgement = judge(fault, policy, checkFor(policy), runnerDecides);
    });
    if (printOnly && judgement.outcome === 'failed') judgement.outcome = 'printed';
    return judgement;
  });
  const failed = judgements.filter(({ outcome }) => outcome === 'failed');
  const printed = judgements.filter(({ outcome }) => outcome === 'printed');
  if (printed.length > 0) {
    const print = (): void =>
      printFaults(
        printed.map(({ fault }) => fault),
        isFile ? undefined : owner.name,
      );
    if (host.aroundPrint) host.aroundPrint(print);
    else print();
  }
  return {
    judgements,
    errors: [...owner.problems, ...checks, ...(failed.length > 0 ? [unclaimedFailure(subject, failed)] : [])],
  };
}
