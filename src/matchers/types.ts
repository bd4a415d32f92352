import type { AsymmetricMatcher, CountedPattern, ErrorPattern, ListedPattern, Pattern } from '../patterns/types.js';

/** What the matchers return on one runner's assertion. Each adapter fills this in from its runner's own types. */
export interface Returns<Plain, Subject> {
  plain: Plain;
  /** A promise where the subject is an async function. */
  running: 0 extends 1 & Subject ? Plain : Subject extends () => infer Result ? Awaiting<Result, Plain> : Plain;
}

type Awaiting<Result, Plain> = 0 extends 1 & Result
  ? Plain
  : [Result] extends [never]
    ? Plain
    : Result extends PromiseLike<unknown>
      ? Promise<void>
      : Plain;

interface ExactOptions {
  /** `false` pairs patterns and faults one to one, in any order. */
  ordered?: boolean;
}

/**
 * The matchers, as they are merged into each runner's types. Absence is `.not`. A passing positive assertion claims the
 * faults that it matched.
 *
 * @example
 * declare module 'my-runner' {
 *   interface Assertion extends FaultMatchers {}
 * }
 */
export interface FaultMatchers {
  /** Exists only as a type. It carries the return types, because the runners' type parameters differ by version. */
  readonly '~faults': { plain: unknown; running: unknown };

  /**
   * The function raises a warning.
   *
   * @example
   * expect(() => parse('a,b')).toEmitWarning(/pass an array/);
   */
  toEmitWarning(pattern?: CountedPattern): this['~faults']['running'];
  /**
   * The function raises a deprecation, at any level.
   *
   * @example
   * expect(() => parse('a,b')).toEmitDeprecation({ code: 'PARSE_STRING', times: 1 });
   */
  toEmitDeprecation(pattern?: CountedPattern): this['~faults']['running'];
  /**
   * The function logs an error, or leaves one unhandled in the background.
   *
   * @example
   * await expect(() => sync()).toEmitError({ channel: 'rejection', code: 'ECONNRESET' });
   */
  toEmitError(pattern?: CountedPattern): this['~faults']['running'];
  /**
   * The function raises a fault of any level.
   *
   * @example
   * expect(() => parse(['a'])).not.toEmitFault();
   */
  toEmitFault(pattern?: CountedPattern): this['~faults']['running'];
  /**
   * The function raises these faults and no others, in order.
   *
   * @example
   * expect(() => migrate()).toEmitExactFaults(['old table', { level: 'error' }], { ordered: false });
   */
  toEmitExactFaults(patterns: readonly ListedPattern[], options?: ExactOptions): this['~faults']['running'];

  /**
   * The log has a warning.
   *
   * @example
   * expect(faults).toHaveWarning({ message: 'retrying', atMost: 3 });
   */
  toHaveWarning(pattern?: CountedPattern): this['~faults']['plain'];
  /**
   * The log has a deprecation, at any level.
   *
   * @example
   * expect(faults).toHaveDeprecation({ code: 'PARSE_STRING', times: 1 });
   */
  toHaveDeprecation(pattern?: CountedPattern): this['~faults']['plain'];
  /**
   * The log has a logged error, an unhandled rejection or an uncaught exception.
   *
   * @example
   * expect(faults).not.toHaveError();
   */
  toHaveError(pattern?: CountedPattern): this['~faults']['plain'];
  /**
   * The log has a fault of any level.
   *
   * @example
   * expect(faults).toHaveFault({ channel: 'custom' });
   */
  toHaveFault(pattern?: CountedPattern): this['~faults']['plain'];
  /**
   * The log has these faults and no others, in order.
   *
   * @example
   * expect(faults).toHaveExactFaults(['connecting', { message: 'retrying', times: 2 }]);
   */
  toHaveExactFaults(patterns: readonly ListedPattern[], options?: ExactOptions): this['~faults']['plain'];

  /**
   * The sync or async function throws an error, or any other value, that matches.
   *
   * @example
   * expect(() => open('')).toThrowFault({ rootCause: { code: 'ENOENT' } });
   */
  toThrowFault(pattern?: ErrorPattern): this['~faults']['running'];
  /**
   * The value is an error, a returned fault case or one fault of a log, and matches. That fault is then claimed.
   *
   * @example
   * await expect(run(job)).rejects.toBeFault(Job.NotReady);
   */
  toBeFault(pattern?: ErrorPattern | Pattern): this['~faults']['plain'];
  /**
   * The Result is a success, whose value equals this one if it is given.
   *
   * @example
   * expect(divide(6, 3)).toBeOk(2);
   */
  toBeOk(value?: unknown): this['~faults']['plain'];
  /**
   * The Result is a failure. A RegExp, class or fault case is a pattern for its error; anything else must equal it.
   *
   * @example
   * expect(validate({})).toBeErr(Signup.MissingEmail);
   */
  toBeErr(expected?: unknown): this['~faults']['plain'];
}

export type MatcherName = Exclude<keyof FaultMatchers, '~faults'>;

/** The matchers on values, where they stand inside another expectation. */
export interface AsymmetricFaultMatchers {
  /**
   * Stands for a synchronous function that throws a matching error.
   *
   * @example
   * expect(api).toMatchObject({ removed: expect.toThrowFault('was removed') });
   */
  toThrowFault(pattern?: ErrorPattern): AsymmetricMatcher;
  /**
   * Stands for a matching error.
   *
   * @example
   * expect(onError).toHaveBeenCalledWith(expect.toBeFault({ code: 'ENOENT' }));
   */
  toBeFault(pattern?: ErrorPattern): AsymmetricMatcher;
  /**
   * Stands for a successful Result.
   *
   * @example
   * expect(results).toEqual([expect.toBeOk(1), expect.toBeOk()]);
   */
  toBeOk(value?: unknown): AsymmetricMatcher;
  /**
   * Stands for a failed Result.
   *
   * @example
   * expect(results).toContainEqual(expect.toBeErr(RangeError));
   */
  toBeErr(expected?: unknown): AsymmetricMatcher;
}

export interface Verdict {
  pass: boolean;
  message(): string;
  /** Set where no further fault could change it. */
  isFinal?: boolean;
}

/** `this` is left open, since each runner has its own name for a context that fits `MatcherContext`. */
export type Matcher = (received: unknown, ...args: unknown[]) => Verdict | Promise<Verdict>;
