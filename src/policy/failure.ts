import { MODE_VARIABLE } from '../baseline/mode.js';
import { listFaults } from '../fault/describe.js';
import type { TrackedFault } from '../fault/fault.js';
import type { Owner } from '../owners/owner.js';
import { count } from '../text/count.js';
import { oneLine } from '../text/text.js';
import { named } from '../usage/errors.js';
import { isError } from '../values/errors.js';
import type { Judgement } from './judge.js';

/** The error with which unclaimed faults fail their test. `subject` is "This test" or "This file". */
export function unclaimedFailure(subject: string, failed: readonly Judgement[]): Error {
  const faults = failed.map(({ fault }) => fault);
  const reasons = [...new Set(failed.flatMap(({ reason }) => reason ?? []))].slice(0, 3);
  const hints = [...new Set(failed.flatMap(({ verdict }) => verdict?.hint ?? []))].slice(0, 3);
  const sections = [
    `${subject} left ${count(faults.length, 'fault')} unclaimed:\n${listFaults(faults)}`,
    ...reasons.map((reason) => `Reason: ${oneLine(reason, 400)}`),
    ...hints,
    'Fix the cause, or account for it: assert on it (expect(faults).toHaveFault(…)), call faults.allow(…), or add a rule to setup().',
    ...(hints.length > 0 ? [`To accept it into the baseline, run the tests with ${MODE_VARIABLE}=update.`] : []),
  ];
  return pointingAt(faults, 'UnclaimedFaultError', sections.join('\n\n'));
}

export function limitFailure(
  subject: string,
  { charged }: Owner,
  { limit, dropped }: NonNullable<Owner['overflow']>,
): Error {
  const message =
    `${subject} raised more than its limit of ${count(limit, 'fault')}; ${count(dropped, 'more fault')} went unrecorded.\n` +
    `${listFaults(charged)}\n\nLook for a runaway loop, or raise it with setup({ limit }).`;
  return pointingAt(charged, 'FaultLimitError', message);
}

/** An error with the stack of the first fault, so that the runner shows the line that raised it. */
function pointingAt(faults: readonly TrackedFault[], name: string, message: string): Error {
  const cause = faults.find((fault) => isError(fault.error) && fault.channel !== 'process')?.error;
  const error = named(name, message, cause === undefined ? {} : { cause });
  error.stack = [`${name}: ${message}`, ...(faults[0]?.site.frames ?? []).map((frame) => frame.raw)].join('\n');
  return error;
}
