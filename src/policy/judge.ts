import type { Verdict } from '../baseline/check.js';
import type { TrackedFault } from '../fault/fault.js';
import { wasAsserted } from '../owners/claims.js';
import { Case, type Grounds } from './case.js';
import type { Outcome } from './types.js';

/** How the test or file has ended that the faults are charged to. */
export interface Circumstances {
  isOverLimit: boolean;
  /** Whether it has failed by something else than these faults. It is asked after their predicates have run. */
  hasFailed(): boolean;
  /** Set for `test.fails` and `test.failing`. */
  expectsFailure: boolean;
  /** It expects a failure, and its own code has given none. */
  lacksFailure: boolean;
  /** Whether a failure by this fault would be dropped, or would tell nothing new. */
  hidesFailure(fault: TrackedFault): boolean;
}

export interface Judgement {
  readonly fault: TrackedFault;
  readonly outcome: Outcome;
  /** The reason of the rule or baseline entry that decided. */
  readonly reason?: string | undefined;
  /** Set for a fault that was counted against the baseline. */
  readonly verdict?: Verdict | undefined;
  /** Set where it fails its test, also where that is expected. */
  readonly failure?: { reason: string | undefined } | undefined;
  /** The runner is to get it, as it would have without this library. */
  readonly escalates?: boolean | undefined;
}

type Details = Omit<Judgement, 'fault' | 'outcome'>;

interface Row {
  name: string;
  outcome: Outcome;
  fits(each: Case, test: Circumstances): unknown;
  details?(each: Case): Details;
}

/** What becomes of a fault: the first row that fits decides. docs/strict.md has this table. */
export const TABLE: readonly Row[] = [
  // Asking the options would resolve the stack of every fault of a flood.
  { name: 'is in a test that passed its limit', outcome: 'failed', fits: (_, test) => test.isOverLimit },
  { name: 'was silenced', outcome: 'silenced', fits: ({ fault }) => fault.silenced },
  {
    name: 'was claimed',
    outcome: 'claimed',
    fits: ({ fault }) => fault.claimed,
    // Under the `throw` action it keeps its baseline entry, since without one it would be thrown first.
    details: (each) => ({ verdict: each.earlierVerdict }),
  },
  { name: 'is switched off', outcome: 'ignored', fits: ({ fault }) => fault.course.switchedOff },
  {
    name: "is a framework's log of an error that you asserted on",
    outcome: 'claimed',
    fits: ({ fault }) => wasAsserted(fault) && !fault.unhandled,
  },
  {
    name: 'would fail where that failure is not shown',
    outcome: 'printed',
    fits: (each, test) => wouldFail(each) && test.hidesFailure(each.fault),
    details: advised,
  },
  {
    name: 'is the failure that its test expects',
    outcome: 'claimed',
    fits: (each, test) => wouldFail(each) && test.lacksFailure,
    details: (each) => ({ ...failing(each), reason: 'The test is expected to fail.' }),
  },
  {
    name: 'is an unhandled error that no rule excuses',
    outcome: 'failed',
    fits: ({ advice }) => advice.unexcused === 'fails',
    details: failing,
  },
  {
    name: 'has the action ignore',
    outcome: 'ignored',
    fits: ({ advice }) => advice.action === 'ignore',
    details: advised,
  },
  {
    name: 'is in the baseline',
    outcome: 'baselined',
    fits: ({ advice }) => advice.verdict?.covered,
    details: (each) => ({ ...advised(each), reason: each.advice.verdict?.reason }),
  },
  { name: 'has the action fail or throw', outcome: 'failed', fits: wouldFail, details: failing },
  {
    name: 'was handled, and nothing would print it',
    outcome: 'ignored',
    fits: ({ fault: { custody } }) => custody.with === 'handler' && !custody.isPrinted,
    details: advised,
  },
  {
    name: 'has the action print-on-failure, and its test passed',
    outcome: 'ignored',
    fits: ({ advice }, test) => advice.action === 'print-on-failure' && test.hasFailed() === test.expectsFailure,
    details: goingOn,
  },
  { name: 'is any other', outcome: 'printed', fits: () => true, details: goingOn },
];

function wouldFail({ advice: { action, verdict } }: Case): boolean {
  return (action === 'fail' || action === 'throw') && !verdict?.covered;
}

function advised({ advice: { reason, verdict, unexcused } }: Case): Details {
  return { reason, verdict, escalates: unexcused === 'is left to the runner' };
}

function failing(each: Case): Details {
  return { ...advised(each), failure: { reason: each.advice.reason } };
}

function goingOn(each: Case): Details {
  return { ...advised(each), escalates: each.advice.goesOn };
}

/** Decides on all the faults of a test or file, once that has ended. */
export function judge(faults: readonly TrackedFault[], grounds: Grounds, test: Circumstances): Judgement[] {
  const cases = faults.map((fault) => new Case(fault, grounds));
  function judged(each: Case, circumstances: Circumstances): Judgement {
    const { outcome, details } = TABLE.find(({ fits }) => fits(each, circumstances)) as Row;
    return { fault: each.fault, outcome, ...details?.(each) };
  }
  // Whether the test has passed depends on the others too. No row that fails a fault asks that.
  let failed: boolean | undefined;
  const byFaults = (): boolean => cases.filter((each) => judged(each, test).failure).length > 0;
  const hasFailed = (): boolean => (failed ??= byFaults() || test.hasFailed());
  const whole = { ...test, hasFailed };
  return cases.map((each) => judged(each, whole));
}
