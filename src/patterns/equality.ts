import { builtin } from '../platform/node.js';
import { shared } from '../platform/shared.js';
import { isError, isPlainObject } from '../values/errors.js';
import { isObject, read } from '../values/values.js';
import type { AsymmetricMatcher } from './types.js';

export type Equals = (actual: unknown, expected: unknown) => boolean;

type Tester = (a: unknown, b: unknown, ...rest: never[]) => boolean | undefined;

/** The part of a runner's matcher context that compares values. */
export interface RunnerEquality {
  equals(a: unknown, b: unknown, testers?: never[]): boolean;
  customTesters?: readonly unknown[];
  utils: { iterableEquality?: unknown };
}

/** The equality of `toEqual`, except that errors must also agree in their own fields. */
export function equalsOf(runner: RunnerEquality): Equals {
  const comparing: unknown[] = [];
  const errorsEqual: Tester = (a, b) => {
    if (!isError(a) || !isError(b)) return undefined;
    if (a === b || comparing.includes(a)) return true;
    comparing.push(a);
    try {
      return equals(fieldsOf(a), fieldsOf(b));
    } finally {
      comparing.pop();
    }
  };
  const testers = [...(runner.customTesters ?? []), errorsEqual, runner.utils.iterableEquality].filter(Boolean);
  const equals: Equals = (actual, expected) => runner.equals(actual, expected, testers as never[]);
  return equals;
}

/** All that makes one error differ from another, as a plain object. The stack is no part of that. */
export function fieldsOf(error: Error): Record<string, unknown> {
  // Methods that an error hides on itself are no data of its.
  const visible = Object.keys(error);
  const own = Object.getOwnPropertyNames(error).filter(
    (key) => visible.includes(key) || typeof read(error, key) !== 'function',
  );
  const keys = new Set(['name', 'message', 'cause', ...own]);
  keys.delete('stack');
  const fields = [...keys].map((key) => [key, read(error, key)] as const);
  return {
    '[class]': read(error.constructor, 'name'),
    ...Object.fromEntries(fields.filter(([, value]) => value !== undefined)),
  };
}

/** A runner's equality outside a matcher. Its asymmetric matchers carry the same context, and count as no assertion. */
export function equalityOf(expect: { arrayContaining(sample: never[]): unknown }): RunnerEquality {
  return (expect.arrayContaining([]) as { getMatcherContext(): RunnerEquality }).getMatcherContext();
}

const current = shared('equality', (): { runner?: () => RunnerEquality } => ({}));

/** Lends the runner's equality to the patterns that are used outside a matcher. */
export function lendEquality(runner: () => RunnerEquality): void {
  current().runner = runner;
}

export const ambientEquals: Equals = (actual, expected) => {
  const { runner } = current();
  if (runner) return equalsOf(runner())(actual, expected);
  if (isAsymmetric(expected)) return expected.asymmetricMatch(actual);
  return (builtin('util')?.isDeepStrictEqual ?? Object.is)(actual, expected);
};

export function isAsymmetric(value: unknown): value is AsymmetricMatcher {
  return typeof read(value, 'asymmetricMatch') === 'function';
}

/** Whether `actual` has all that the object literal `expected` has, at any depth. */
export function containsSubset(actual: unknown, expected: unknown, equals: Equals): boolean {
  if (actual === expected) return true;
  if (!isPlainObject(expected) || isAsymmetric(expected)) return equals(actual, expected);
  return (
    isObject(actual) && Object.entries(expected).every(([key, part]) => containsSubset(read(actual, key), part, equals))
  );
}
