import { MODE_VARIABLE } from '../baseline/mode.js';
import { listFaults, listWhole } from '../fault/describe.js';
import type { TrackedFault } from '../fault/fault.js';
import { framesToShow } from '../fault/places.js';
import type { Owner } from '../owners/owner.js';
import type { BlindSpot } from '../owners/runner.js';
import { count } from '../text/count.js';
import { oneLine } from '../text/text.js';
import { usageError } from '../usage/errors.js';
import { named } from '../usage/named.js';
import type { Judgement } from './judge.js';

const MOST_HINTED = 50;

const SPIED =
  'Hint: a spy passed this on, and an assertion on a spy claims nothing. Write expect(faults).toHaveFault(…) in its place, or silence the spy with mockImplementation(() => {}).';
const THROWN_ON =
  'Hint: the framework threw this error on, and neither it nor its message reached an assertion. If the code is meant to catch it, assert on this log.';

const TO_ACCEPT = `To accept a new fault into the baseline, run the tests with ${MODE_VARIABLE}=update, or with =add to drop nothing.`;

/** What a failure says beside its faults. */
export interface Remarks {
  /** Why a rule or an `allow` has not taken a fault that it may have been meant for. */
  hintsFor(fault: TrackedFault): (string | undefined)[];
  aboutUnhandled?: string | undefined;
}

/** The error with which unclaimed faults fail their test. `subject` is "This test" or "This file". */
export function unclaimedFailure(
  subject: string,
  failed: readonly Judgement[],
  { hintsFor, aboutUnhandled }: Remarks,
): Error {
  const faults = failed.map(({ fault }) => fault);
  const reasons = [...new Set(failed.flatMap(({ failure }) => failure?.reason ?? []))].slice(0, 3);
  const hintOf = new Map(failed.slice(0, MOST_HINTED).map(({ fault, verdict }) => [fault, verdict?.hint?.()]));
  const hints = new Set(hintOf.values());
  // What the baseline says stands below each fault, unless it is the same for all.
  const noteOn = hints.size > 1 ? (fault: TrackedFault): string | undefined => hintOf.get(fault) : undefined;
  const sections = [
    `${subject} left ${count(faults.length, 'fault')} unclaimed:\n${listWhole(faults, noteOn)}`,
    ...reasons.map((reason) => `Reason: ${oneLine(reason, 400)}`),
    ...(noteOn ? [] : hints),
    ...new Set(faults.slice(0, MOST_HINTED).flatMap(hintsFor)),
    faults.some(({ course }) => course.spied) && SPIED,
    faults.some(({ course }) => course.announces) && THROWN_ON,
    'Fix the cause, or account for it: assert on it (expect(faults).toHaveFault(…)), call faults.allow(…), or add a rule to the options.',
    faults.some(({ unhandled }) => unhandled) && aboutUnhandled,
    [...hints].some(Boolean) && TO_ACCEPT,
  ];
  return pointingAt(faults, 'UnclaimedFaultError', sections.filter(Boolean).join('\n\n'));
}

export function limitFailure(
  subject: string,
  { charged }: Owner,
  { limit, dropped }: NonNullable<Owner['overflow']>,
): Error {
  const message =
    `${subject} raised more than its limit of ${count(limit, 'fault')}; ${count(dropped, 'more fault')} went unrecorded.\n` +
    `${listFaults(charged)}\n\nLook for a runaway loop, or raise the option limit.`;
  return pointingAt(charged, 'FaultLimitError', message);
}

/** The error with which a strict test fails where it was not watched whole. */
export function blindFailure({ problem, solution, failsStrict }: BlindSpot): Error {
  return usageError({
    context: 'Checking for unclaimed faults',
    problem: `It cannot tell. ${problem}`,
    solution: `${solution} To accept this gap, add a rule:\n{ match: { code: '${failsStrict}' }, action: 'ignore' }`,
  });
}

/** In a stack without any frame, Vitest 3 takes the lines of the message for frames. */
const NO_FRAME = '    at <anonymous> (native)';

/** An error with the stack of the first fault, so that the runner shows the line that raised it. */
function pointingAt([first]: readonly TrackedFault[], name: string, message: string): Error {
  const error = named(name, message);
  const frames = first ? framesToShow(first) : [];
  error.stack = [`${name}: ${message}`, ...(frames.length > 0 ? frames : [NO_FRAME])].join('\n');
  return error;
}
