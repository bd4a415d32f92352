import { state } from '../owners/state.js';
import { builtin } from '../platform/node.js';
import { isError, isPlainObject } from '../values/errors.js';
import { entriesOf, isObject, read } from '../values/values.js';
import type { AsymmetricMatcher } from './types.js';

export type Equals = (actual: unknown, expected: unknown) => boolean;

type Tester = (a: unknown, b: unknown, ...rest: never[]) => boolean | undefined;

/** The part of a runner's matcher context that compares values. */
export interface RunnerEquality {
  equals(a: unknown, b: unknown, testers?: never[]): boolean;
  customTesters?: readonly unknown[];
  utils: { iterableEquality?: unknown; diff?(expected: unknown, received: unknown): string | null | undefined };
}

/** The equality of `toEqual`, except that errors must also agree in their own fields. */
export function equalsOf(runner: RunnerEquality): Equals {
  const comparing: unknown[] = [];
  const errorsEqual: Tester = (a, b) => {
    if (!isError(a) || !isError(b)) return undefined;
    if (a === b || comparing.includes(a)) return true;
    comparing.push(a);
    try {
      return equals(errorFields(a), errorFields(b));
    } finally {
      comparing.pop();
    }
  };
  const testers = [...(runner.customTesters ?? []), errorsEqual, runner.utils.iterableEquality].filter(Boolean);
  const equals: Equals = (actual, expected) => runner.equals(actual, expected, testers as never[]);
  return equals;
}

/** All that makes one error differ from another, as a plain object. The stack is no part of that. */
export function errorFields(error: Error): Record<string, unknown> {
  // A non-enumerable method on the error itself is not data, so it is left out.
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

/** The runner's equality outside a matcher. Its asymmetric matchers carry the same context, and count as no assertion. */
export function ambientRunner(): RunnerEquality | undefined {
  const matcher = state.file?.runner.expect.arrayContaining([]);
  return (matcher as { getMatcherContext(): RunnerEquality } | undefined)?.getMatcherContext();
}

export const ambientEquals: Equals = (actual, expected) => {
  const runner = ambientRunner();
  if (runner) return equalsOf(runner)(actual, expected);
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
    isObject(actual) && entriesOf(expected).every(([key, part]) => containsSubset(read(actual, key), part, equals))
  );
}

/** The part of `actual` that `containsSubset` looks at, for a diff that shows nothing else. */
export function subsetOf(actual: unknown, expected: unknown): unknown {
  if (actual === expected || !isPlainObject(expected) || isAsymmetric(expected) || !isObject(actual)) return actual;
  return Object.fromEntries(entriesOf(expected).map(([key, part]) => [key, subsetOf(read(actual, key), part)]));
}

/** A runner's diff shows only the message of an error, so errors are spelt out as their fields. */
export function comparable(value: unknown, parents: unknown[] = []): unknown {
  if (parents.includes(value) || isAsymmetric(value)) return value;
  const inner = (part: unknown): unknown => comparable(part, [...parents, value]);
  if (Array.isArray(value)) return value.map(inner);
  const fields = isError(value) ? errorFields(value) : value;
  return isPlainObject(fields)
    ? Object.fromEntries(Object.entries(fields).map(([key, part]) => [key, inner(part)]))
    : value;
}
