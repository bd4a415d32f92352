import type { Channel, Fault, Level } from '../fault/types.js';
import type { Origin } from '../stacks/types.js';
import type { FaultCaseLike } from '../values/values.js';

/** What `expect.any(…)`, `expect.stringContaining(…)` and their kin give. */
export interface AsymmetricMatcher {
  asymmetricMatch(other: unknown): boolean;
}

export type ErrorClass = abstract new (...args: never[]) => unknown;

type Text = string | RegExp | AsymmetricMatcher;
type OneOrMore<T> = T | readonly T[] | AsymmetricMatcher;
type Shorthand = Text | ErrorClass | FaultCaseLike | Error;

/**
 * A thrown or returned error as `where` sees it: its own fields, and the fields that it shares with a fault.
 *
 * @example
 * expect(() => get('/')).toThrowFault({ where: (thrown: Thrown) => thrown.status === 404 });
 */
export interface Thrown
  extends Pick<Fault, 'message' | 'name' | 'code' | 'context' | 'error' | 'deprecation' | 'location'> {
  readonly [field: string]: unknown;
}

interface Fields<Subject> {
  /** A string matches a part of the message, as plain text. */
  message?: Text;
  /** A string matches the whole name. */
  name?: Text;
  /** A string or number matches the whole code. */
  code?: Text | number;
  deprecation?: boolean | AsymmetricMatcher;
  /** The error's class, or its fault case. */
  is?: ErrorClass | FaultCaseLike | AsymmetricMatcher;
  /** A deep subset of the context. */
  context?: object;
  /** A deep subset of the error's properties, getters included. */
  fields?: object;
  /** A string matches a part of the path of the file that raised it. */
  file?: Text;
  /** Any error down the cause chain. */
  cause?: ErrorPattern;
  /** The end of the cause chain. */
  rootCause?: ErrorPattern;
  /** Any error inside this one, as in an AggregateError, a SuppressedError or a named fault's `suppressed`. */
  suppressed?: ErrorPattern;
  where?: (subject: Subject) => unknown;
}

interface FaultFields extends Fields<Fault> {
  level?: OneOrMore<Level>;
  channel?: OneOrMore<Channel>;
  origin?: OneOrMore<Origin>;
  /** Whether an assertion, `claim`, `allow` or `capture` has accounted for it so far. */
  claimed?: boolean | AsymmetricMatcher;
  /** Like `file`, for the project's own file that a failure shows first. */
  from?: Text;
  /** A string matches the whole name of the component. */
  component?: Text;
  /** A string matches a part of the title of any open `console.group`. */
  group?: Text;
  /** All the raw arguments, by the runner's deep equality. */
  args?: readonly unknown[] | AsymmetricMatcher;
}

interface Counts {
  /** Exactly this many. */
  times?: number;
  atLeast?: number;
  /** Without `atLeast`, none at all is enough. */
  atMost?: number;
}

/**
 * Picks recorded faults: a part of the message, a RegExp, an error or its class, a fault case, an asymmetric matcher,
 * or an object whose fields must all match.
 *
 * @example
 * const theirs: Pattern = { deprecation: true, origin: ['direct', 'indirect'] };
 * faults.allow(theirs);
 */
export type Pattern = Shorthand | FaultFields;

/**
 * A {@link Pattern} in a matcher, where an object may say how many faults must match. The default is at least one.
 *
 * @example
 * const once: CountedPattern = { code: 'PARSE_STRING', times: 1 };
 * expect(faults).toHaveDeprecation(once);
 */
export type CountedPattern = Shorthand | (FaultFields & Counts);

/** An item of an exact list, where `times` repeats it. */
export type ListedPattern = Shorthand | (FaultFields & Pick<Counts, 'times'>);

/**
 * A {@link Pattern} for a thrown or returned error, which has no level, channel, origin or arguments.
 *
 * @example
 * const missing: ErrorPattern = { rootCause: { code: 'ENOENT' } };
 * expect(() => load('')).toThrowFault(missing);
 */
export type ErrorPattern = Shorthand | Fields<Thrown>;
