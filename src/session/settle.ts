import { escalate } from '../channels/unhandled/uncaught.js';
import { isListedIn } from '../fault/describe.js';
import type { TrackedFault } from '../fault/fault.js';
import { guarded, type Owner } from '../owners/owner.js';
import { blindFailure, limitFailure, type Remarks, unclaimedFailure } from '../policy/failure.js';
import type { Judgement } from '../policy/judge.js';
import { release } from '../routing/release.js';
import { claimIfAllowed } from '../routing/route.js';
import { withoutColours } from '../text/plain.js';
import { read } from '../values/values.js';
import type { Host, Settlement, TestEnd } from './host.js';
import type { TryOutcome } from './tries.js';

/** How a test or file ends. */
export interface Ending {
  /** How its own code ended. */
  end: TestEnd;
  /** The runner would not show a failure, so what would fail is printed. */
  printOnly: boolean;
  /** Takes the place of the console, where that is gone. */
  write?: ((text: string) => void) | undefined;
}

interface SettleOptions extends Ending {
  host: Host;
  remarks: Remarks;
  judge(fault: TrackedFault): Judgement;
  /** Whether the failure of an earlier try stands for this fault too. */
  isRepeat(fault: TrackedFault): boolean;
}

interface Settled extends Omit<Settlement, 'standing'>, Pick<TryOutcome, 'unprinted'> {
  judgements: Judgement[];
  /** Those of them that an earlier try has failed by. */
  repeated: Set<Judgement>;
}

/** Judges all that a test or file was charged with, prints what is to be printed, and tells what it must fail with. */
export function settle(owner: Owner, options: SettleOptions): Settled {
  const { host, end, write, remarks } = options;
  const subject = owner.test ? 'This test' : host.fixture ? `The worker fixture "${host.fixture}"` : 'This file';
  const checks = [
    ...owner.finalChecks.flatMap((check) => check(end.status === 'failed') ?? []),
    ...(owner.blindSpot ? [blindFailure(owner.blindSpot)] : []),
  ];
  // Past the limit the test has failed, and judging would resolve the stack of every fault of a flood.
  if (owner.overflow) {
    const judgements = owner.charged.map((fault): Judgement => ({ fault, outcome: 'failed' }));
    const final = [limitFailure(subject, owner, owner.overflow)];
    const errors = [...final, ...checks];
    return { judgements, repeated: new Set(), errors, final, unprinted: [], kept: keptIn(judgements), claimedLate: [] };
  }

  const judgements = judgeAll(owner, options, checks.length > 0);
  const allFailed = judgements.filter(({ outcome }) => outcome === 'failed');
  const repeated = new Set(allFailed.filter(({ fault }) => options.isRepeat(fault)));
  const failed = allFailed.filter((judgement) => !repeated.has(judgement));

  const shown = end.errors.map((error) => withoutColours(String(read(error, 'message')))).join('\n');
  const isListed = (fault: TrackedFault): boolean => isListedIn(shown, fault);
  // An error outside tests that the runner has got is the runner's to report.
  const isReported = (fault: TrackedFault): boolean =>
    fault.custody.with === 'runner' && fault.unhandled && (!owner.test || end.errors.includes(fault.error));
  const printed = judgements
    .filter(({ outcome, fault }) => outcome === 'printed' && !(fault.unhandled && fault.custody.with === 'runner'))
    .map(({ fault }) => fault);
  const unseen = failed.filter(({ fault }) => !isListed(fault) && !isReported(fault));
  const listed = printed.filter(isListed);
  // The failure that a test expects is shown nowhere.
  release(owner.test?.expectsFailure ? printed : printed.filter((fault) => !isListed(fault)), {
    test: owner.test?.name,
    write,
  });
  const failure = unseen.length > 0 ? [unclaimedFailure(subject, unseen, remarks)] : [];

  // A fault that was thrown at its call site is the test's own failure. An error that was kept from the runner would
  // have made the run red without this library.
  const isUnforgivable = ({ fault: { route, custody } }: Judgement): boolean =>
    route.thrown === true || (custody.with === 'library' && (custody.isFinal || host.holdsUnhandled(owner)));
  const isFinal = failed.length > 0 && (end.status !== 'failed' || failed.some(isUnforgivable));
  let final: typeof failure = [];
  if (isFinal) final = unseen.length === failed.length ? failure : [unclaimedFailure(subject, failed, remarks)];
  if (owner.test?.expectsFailure && end.status === 'passed')
    for (const each of failed) Object.assign(each, { outcome: 'claimed', reason: 'The test is expected to fail.' });

  return {
    judgements,
    repeated,
    errors: [...owner.problems, ...checks, ...failure],
    final,
    unprinted: isFinal ? [] : [...listed, ...failed.map(({ fault }) => fault)],
    kept: keptIn(failed),
    claimedLate: owner.charged
      .filter(({ claimed, custody }) => claimed && custody.with === 'runner')
      .map(({ error }) => error),
  };
}

/** Gives each fault its outcome, and the runner the errors that are its to have. */
function judgeAll(owner: Owner, { judge, end, printOnly, host }: SettleOptions, failsAnyway: boolean): Judgement[] {
  const expectsFailure = owner.test?.expectsFailure === true;
  const isFailureDropped = printOnly || (expectsFailure && end.status === 'failed');
  const judgements = owner.charged.map((fault) => {
    if (fault.course.uncaught?.logged || fault.handledLate) claimIfAllowed(fault, owner, owner);
    let judgement: Judgement = { fault, outcome: 'failed' };
    guarded(owner, () => {
      judgement = judge(fault);
    });
    // As a rule an error that was thrown on is what has failed its test, and one failure is enough.
    const isTold = fault.course.announces && owner.test && end.status === 'failed';
    // The runner fails the run for an unhandled error, unless that is a page's.
    const isRunners = fault.unhandled && !host.arrivals;
    if ((isFailureDropped || isTold) && judgement.outcome === 'failed' && !isRunners) judgement.outcome = 'printed';
    return judgement;
  });
  const hasFailed =
    failsAnyway ||
    end.status === 'failed' ||
    owner.problems.length > 0 ||
    judgements.some(({ outcome }) => outcome === 'failed');
  for (const judgement of judgements) {
    if (judgement.onlyOnFailure && hasFailed === expectsFailure) judgement.outcome = 'ignored';
    if (judgement.escalates) escalate(judgement.fault);
  }
  return judgements;
}

function keptIn(failed: readonly Judgement[]): TrackedFault[] {
  return failed.map(({ fault }) => fault).filter(({ custody }) => custody.with === 'library');
}
