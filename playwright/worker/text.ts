import { isError } from '../../src/values/errors.js';

/** Playwright takes any line that ends in a line and a column for a frame, also in a message. A space keeps it from that. */
export function unframed(message: string): string {
  return message.replace(/:\d+:\d+\)?$/gm, '$& ');
}

/** Fails with these errors, if there are any. Playwright shows each error of an AggregateError. */
export function fail(given: readonly unknown[]): void {
  const errors = given.map(withUnframedMessage);
  if (errors.length > 0)
    throw errors.length > 1 ? new AggregateError(errors, 'expect-faults has several failures.') : errors[0];
}

export function withUnframedMessage(error: unknown): unknown {
  if (!isError(error) || !/^(ExpectFaults|UnclaimedFault|FaultLimit)/.test(error.name)) return error;
  const message = unframed(error.message);
  return Object.assign(error, { stack: error.stack?.replace(error.message, () => message), message });
}
