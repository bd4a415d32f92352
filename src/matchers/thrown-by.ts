import { compileOptional, matching } from '../patterns/compile.js';
import { thrownView } from '../patterns/thrown.js';
import type { ErrorPattern } from '../patterns/types.js';
import { captureTrace } from '../stacks/trace.js';
import { showValue } from '../text/show.js';
import { pointAt } from '../usage/errors.js';
import { checkValue, FUNCTION } from '../usage/input.js';
import { isAssertionError, named } from '../usage/named.js';
import type { FaultCaseLike, Following } from '../values/values.js';
import { mismatchSections } from './explain-miss.js';
import { runThrowing } from './thrown.js';

/**
 * The type of a thrown value that matches the pattern `P`.
 *
 * @example
 * const error: ThrownOf<typeof RangeError> = new RangeError('too far');
 */
export type ThrownOf<P> = P extends FaultCaseLike & ((...args: never[]) => infer Named)
  ? Named
  : P extends abstract new (
        ...args: never[]
      ) => infer Instance
    ? Instance
    : P extends Error
      ? P
      : P extends { is: infer Kind }
        ? ThrownOf<Kind>
        : unknown;

/**
 * Gives what a sync or async function threw or rejected with, typed by a class or a fault case. It fails if nothing
 * that matches was thrown.
 *
 * @example
 * const error = thrownBy(() => get('/missing'), HttpError);
 * expect(error.status).toBe(404);
 */
export function thrownBy<T, const P extends ErrorPattern = never>(
  fn: () => T,
  pattern?: P,
): Following<T, [P] extends [never] ? unknown : ThrownOf<P>>;
export function thrownBy(fn: () => unknown, ...args: unknown[]): unknown {
  const context = 'thrownBy(fn, pattern)';
  checkValue(context, 'fn', fn, { ...FUNCTION, wanted: 'a function, such as () => work()' });
  const query = compileOptional(args, { context, thrown: true });
  const trace = captureTrace(thrownBy);
  const expected = `Expected: a ${matching('thrown fault', query)}`;
  const failure = (text: string): Error => pointAt(named('ThrownByError', `${expected}\n${text}`), trace);

  function threw(error: unknown): unknown {
    if (isAssertionError(error)) throw error;
    if (query.test(thrownView(error))) return error;
    throw failure(mismatchSections(query, error).join('\n\n'));
  }
  const failureFor = (value: unknown): Error => failure(`It did not throw, and returned:\n${showValue(value)}`);
  function returned(value: unknown): never {
    throw failureFor(value);
  }

  return runThrowing({ context }, fn, { returned, threw, failureFor });
}
