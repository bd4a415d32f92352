import type { TrackedFault } from '../fault/fault.js';
import { guarded, type Owner } from '../owners/owner.js';
import { currentBlindSpots } from '../owners/state.js';
import { limitFailure, unclaimedFailure } from '../policy/failure.js';
import type { Judgement } from '../policy/judge.js';
import { escalate } from '../routing/output.js';
import { release } from '../routing/release.js';
import { withoutColours } from '../text/format.js';
import { usageError } from '../usage/errors.js';
import { read } from '../values/values.js';
import type { Host, Settlement, TestEnd } from './host.js';

export interface SettleOptions {
  host: Host;
  judge(fault: TrackedFault): Judgement;
  /** Whether a warning can fail it, so that one which may have gone unseen does too. */
  isStrict: boolean;
  /** How its own code ended. */
  end: TestEnd;
  /** The runner would not show a failure, so what would fail is printed. */
  printOnly: boolean;
  /** Takes the place of the console, where that is gone. */
  write?: ((text: string) => void) | undefined;
}

/** Judges all that a test or file was charged with, prints what is to be printed, and tells what it must fail with. */
export function settle(owner: Owner, options: SettleOptions): Settlement & { judgements: Judgement[] } {
  const { host, end, printOnly, write } = options;
  const subject = owner.test ? 'This test' : 'This file';
  const failedAlready = end.status === 'failed';
  const checks = [
    ...owner.finalChecks.flatMap((check) => check(failedAlready) ?? []),
    ...(options.isStrict ? unseenFailures() : []),
  ];
  // Past the limit the test has failed, and judging would resolve the stack of every fault of a flood.
  if (owner.overflow) {
    const judgements = owner.charged.map((fault): Judgement => ({ fault, outcome: 'failed' }));
    return {
      judgements,
      errors: [limitFailure(subject, owner, owner.overflow), ...checks],
      kept: keptIn(judgements),
      claimedLate: [],
    };
  }

  const judgements = owner.charged.map((fault) => {
    let judgement: Judgement = { fault, outcome: 'failed' };
    guarded(owner, () => {
      judgement = options.judge(fault);
    });
    if (printOnly && judgement.outcome === 'failed' && !fault.unhandled) judgement.outcome = 'printed';
    return judgement;
  });
  const failed = judgements.filter(({ outcome }) => outcome === 'failed');
  const hasFailed = failedAlready || failed.length > 0 || checks.length > 0 || owner.problems.length > 0;
  for (const judgement of judgements) {
    if (judgement.ifPassed && hasFailed === Boolean(owner.test?.expectsFailure)) judgement.outcome = judgement.ifPassed;
    if (judgement.escalates) escalate(judgement.fault);
  }

  const shown = end.errors.map((error) => withoutColours(String(read(error, 'message')))).join('\n');
  const isListed = ({ notes }: TrackedFault): boolean => notes.listedAs !== undefined && shown.includes(notes.listedAs);
  // An error outside tests that the runner has got is the runner's to report.
  const isReported = (fault: TrackedFault): boolean =>
    fault.notes.withRunner === true && fault.unhandled && (!owner.test || end.errors.includes(fault.error));
  const isNew = (fault: TrackedFault): boolean => !isListed(fault) && !isReported(fault);

  const printed = judgements.filter(
    ({ outcome, fault }) => outcome === 'printed' && !isListed(fault) && !(fault.unhandled && fault.notes.withRunner),
  );
  release(
    printed.map(({ fault }) => fault),
    { test: owner.test?.name, write },
  );
  const unseen = failed.filter(({ fault }) => isNew(fault));
  return {
    judgements,
    errors: [
      ...owner.problems,
      ...checks,
      ...(unseen.length > 0 ? [unclaimedFailure(subject, unseen, host.aboutUnhandled)] : []),
    ],
    kept: keptIn(failed),
    claimedLate: owner.charged.filter(({ claimed, notes }) => claimed && notes.withRunner).map(({ error }) => error),
  };
}

function keptIn(failed: readonly Judgement[]): TrackedFault[] {
  return failed.map(({ fault }) => fault).filter(({ notes }) => notes.escalate);
}

function unseenFailures(): Error[] {
  const spot = currentBlindSpots().find(({ failsStrict }) => failsStrict);
  return spot
    ? [
        usageError({
          context: 'Checking for unclaimed faults',
          problem: `It cannot tell. ${spot.problem}`,
          solution: spot.solution,
        }),
      ]
    : [];
}
