import { noteAsserted } from '../owners/asserted.js';
import { withStackAbove } from '../stacks/trace.js';
import { showValue } from '../text/show.js';
import { named } from '../usage/named.js';
import { isError } from '../values/errors.js';
import { readResult } from './read.js';
import type { ErrOf, OkOf } from './types.js';

/**
 * Gives the value of a successful Result, typed. For a failure it throws, showing the error.
 *
 * @example
 * const user = unwrapOk(signUp({ email: 'a@example.com' }));
 * expect(user.email).toBe('a@example.com');
 */
export function unwrapOk<R>(result: R): OkOf<R> {
  const outcome = readResult(result, 'unwrapOk(result)');
  if (outcome.ok) return outcome.value as OkOf<R>;
  throw wrongSide('a success', 'a failure', outcome.error, unwrapOk);
}

/**
 * Gives the error of a failed Result, typed. For a success it throws, showing the value.
 *
 * @example
 * expect(unwrapErr(signUp({})).code).toBe('Signup.MissingEmail');
 */
export function unwrapErr<R>(result: R): ErrOf<R> {
  const outcome = readResult(result, 'unwrapErr(result)');
  if (outcome.ok) throw wrongSide('a failure', 'a success', outcome.value, unwrapErr);
  noteAsserted(outcome.error);
  return outcome.error as ErrOf<R>;
}

function wrongSide(wanted: string, got: string, payload: unknown, caller: (result: never) => unknown): Error {
  const message = `Expected ${wanted}, and got ${got}:\n${showValue(payload)}`;
  const error = named('UnwrapError', message, isError(payload) ? { cause: payload } : {});
  return withStackAbove(caller, error);
}
