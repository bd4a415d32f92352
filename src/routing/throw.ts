import type { TrackedFault } from '../fault/fault.js';
import { labelOf } from '../fault/label.js';
import { captureTrace } from '../stacks/trace.js';
import { pointAt } from '../usage/errors.js';
import { named } from '../usage/named.js';

/** The error that the `throw` action and `capture`'s `throw` raise at a fault's call site. */
export function faultError(fault: TrackedFault): Error {
  const options = fault.error === undefined ? {} : { cause: fault.error };
  const error = named('FaultError', `${labelOf(fault)}: ${fault.message}`, options);
  return Object.assign(pointAt(error, captureTrace(faultError)), fault.code !== undefined && { code: fault.code });
}
