import { escalate } from '../channels/unhandled/uncaught.js';
import { isListedIn } from '../fault/describe.js';
import type { TrackedFault } from '../fault/fault.js';
import type { Owner } from '../owners/owner.js';
import type { Grounds } from '../policy/case.js';
import { blindFailure, limitFailure, type Remarks, unclaimedFailure } from '../policy/failure.js';
import { type Judgement, judge } from '../policy/judge.js';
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
  grounds: Grounds;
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
  const judgements = judgeAll(owner, options, checks.length > 0);
  if (owner.overflow) {
    const final = [limitFailure(subject, owner, owner.overflow)];
    const errors = [...final, ...checks];
    return { judgements, repeated: new Set(), errors, final, unprinted: [], kept: keptIn(judgements), claimedLate: [] };
  }

  for (const { fault, escalates } of judgements) if (escalates) escalate(fault);
  const allFailed = judgements.filter(({ failure }) => failure);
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

function judgeAll(owner: Owner, { grounds, end, printOnly, host }: SettleOptions, failsAnyway: boolean): Judgement[] {
  const { charged, overflow, problems, test } = owner;
  // These have changed since `allow` was shown them.
  for (const fault of overflow ? [] : charged)
    if (fault.course.uncaught?.logged || fault.handledLate) claimIfAllowed(fault, owner, owner);

  const expectsFailure = test?.expectsFailure === true;
  const hasFailedItself = test !== undefined && end.status === 'failed';
  return judge(charged, grounds, {
    isOverLimit: overflow !== undefined,
    hasFailed: () => failsAnyway || end.status === 'failed' || problems.length > 0,
    expectsFailure,
    lacksFailure: expectsFailure && end.status === 'passed',
    hidesFailure({ unhandled, course }) {
      // The runner fails the run for an unhandled error, unless that is a page's.
      if (unhandled && !host.arrivals) return false;
      // As a rule an error that was thrown on is what has failed its test, and one failure is enough.
      return printOnly || (hasFailedItself && (expectsFailure || course.announces === true));
    },
  });
}

function keptIn(failed: readonly Judgement[]): TrackedFault[] {
  return failed.map(({ fault }) => fault).filter(({ custody }) => custody.with === 'library');
}
