import type { TrackedFault } from '../fault/fault.js';
import { claimAll } from '../logs/allow.js';
import { createLog } from '../logs/log.js';
import type { FaultLog } from '../logs/types.js';
import { claim } from '../owners/claims.js';
import { state } from '../owners/state.js';
import { compile, compileOptional } from '../patterns/compile.js';
import type { Pattern } from '../patterns/types.js';
import { ANYTHING, BOOLEAN, checkOptions, checkValue, FUNCTION } from '../usage/input.js';
import type { Following } from '../values/values.js';
import { RESUMABLE, Resumable, runScoped } from './scope.js';

/** Gives a scope's result. Where its caller may or may not await that, it works both ways. */
function run(...[rules, fn, finish]: Parameters<typeof runScoped>): unknown {
  // The faults that are on their way from another process were raised before the scope.
  const earlier = state.file?.runner.arrivals?.();
  if (earlier) return earlier.then(() => runScoped(rules, async () => fn(), finish));
  const result = runScoped(rules, fn, finish);
  if (!(result instanceof Resumable)) return result;
  let resumed: Promise<unknown> | undefined;
  const then: Promise<unknown>['then'] = (...handlers) => {
    resumed ??= result.resume();
    return resumed.then(...handlers);
  };
  return Object.defineProperty(Object.defineProperty({ ...result.now() }, RESUMABLE, { value: true }), 'then', {
    value: then,
  });
}

/**
 * The options of {@link capture}.
 *
 * @example
 * const options: CaptureOptions = { match: { deprecation: true }, throw: true };
 */
export interface CaptureOptions {
  /** Takes only these faults. The others go on outward. */
  match?: Pattern;
  /** Throws the first match at its call site. */
  throw?: boolean;
}

/**
 * What {@link capture} gives.
 *
 * @example
 * const { value, faults }: Captured<string[]> = capture(() => parse('a,b'));
 */
export interface Captured<T> {
  value: T;
  faults: FaultLog;
}

/**
 * Runs a sync or async function, and gives its value with the faults that it raised. These are claimed, except fatal
 * ones. It needs no `setup`, so it also works under node:test.
 *
 * @example
 * const { value, faults } = capture(() => parse('a,b'));
 * assert.deepEqual(value, ['a', 'b']);
 * assert.equal(faults.first?.code, 'PARSE_STRING');
 */
export function capture<T>(fn: () => T, options?: CaptureOptions): Following<T, Captured<Awaited<T>>>;
export function capture(fn: () => unknown, options: CaptureOptions = {}): unknown {
  const context = 'capture(fn, options)';
  checkValue(context, 'fn', fn, FUNCTION);
  checkOptions(context, options, { match: ANYTHING, throw: BOOLEAN });
  const query = compile('match' in options ? options.match : {}, { context });

  let armed = options.throw === true;
  function throwsOn(fault: TrackedFault): boolean {
    if (!armed) return false;
    armed = false;
    claim(fault);
    return true;
  }

  return run({ kind: 'watch', takes: query.test, throwsOn }, fn, (value, { contents }) => {
    claimAll(contents.faults.filter((fault) => fault.level !== 'fatal'));
    return { value, faults: createLog(() => contents) };
  });
}

/**
 * Runs a sync or async function and gives its value. The faults that it raises, or those that match, enter no log and
 * fail nothing, but show in reports. A fatal fault is silenced only by a pattern.
 *
 * @example
 * const client = silence(() => createLegacyClient(), /is deprecated/);
 */
export function silence<T>(fn: () => T, pattern?: Pattern): Following<T, Awaited<T>>;
export function silence(fn: () => unknown, ...args: unknown[]): unknown {
  const context = 'silence(fn, pattern)';
  checkValue(context, 'fn', fn, FUNCTION);
  const query = compileOptional(args, { context, excuses: true });
  const takes = args.length > 0 ? query.test : (fault: TrackedFault): boolean => fault.level !== 'fatal';
  return run({ kind: 'hide', takes }, fn, (value) => value);
}

/**
 * Runs a sync or async function with recording out of the way: what it logs goes straight to the console.
 *
 * @example
 * passThrough(() => console.warn('state before the click:', state));
 */
export function passThrough<T>(fn: () => T): Following<T, Awaited<T>>;
export function passThrough(fn: () => unknown): unknown {
  checkValue('passThrough(fn)', 'fn', fn, FUNCTION);
  return run({ kind: 'pass' }, fn, (value) => value);
}
