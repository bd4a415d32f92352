import { state } from '../owners/state.js';
import { builtin } from '../platform/node.js';
import { inV8Form } from '../text/plain.js';
import { isErrorLike, isPlainObject } from '../values/errors.js';
import { entriesOf, isInstance, isObject, read } from '../values/values.js';
import { type Parts, partsOfError, partsOfField } from './parts.js';
import type { AsymmetricMatcher } from './types.js';

/**
 * `equal` is the runner's `toEqual`, and `subset` its `toMatchObject`. In both, two errors are equal if their classes and
 * their parts are, which are compared `inError`: like `equal`, but blind to closures and to stacks.
 */
export type Way = 'equal' | 'subset' | 'inError';

export type Equals = (actual: unknown, expected: unknown, way?: Way) => boolean;

type Tester = (actual: unknown, expected: unknown) => boolean | undefined;

/** The part of a runner's matcher context that compares values. */
export interface RunnerEquality {
  equals(a: unknown, b: unknown, testers?: never[]): boolean;
  customTesters?: readonly unknown[];
  utils: {
    iterableEquality?: unknown;
    diff?(expected: unknown, received: unknown, options?: object): string | null | undefined;
  };
}

/** Two objects that are compared by their parts, and the way in which those are. */
export interface Opened {
  actual: Parts;
  expected: Parts;
  way: Way;
  isOfOtherClass?: boolean;
}

/** It gives nothing for values that are left to the runner. */
export function opened(actual: unknown, expected: unknown, way: Way): Opened | undefined {
  if (!isObject(actual) || !isObject(expected) || isAsymmetric(expected)) return undefined;
  const isOfOtherClass = (): boolean =>
    Object.getPrototypeOf(actual) !== Object.getPrototypeOf(expected) &&
    !(isInstance(actual, expected.constructor) && isInstance(expected, actual.constructor));
  if (isErrorLike(expected)) {
    if (!isErrorLike(actual)) return undefined;
    const parts = { actual: partsOfError(actual), expected: partsOfError(expected) };
    return { ...parts, way: 'inError', isOfOtherClass: isOfOtherClass() };
  }
  if (way === 'subset' && Array.isArray(actual) && Array.isArray(expected)) return byItems(actual, expected, way);
  if (way === 'subset' && isRecord(expected)) {
    const wanted = entriesOf(expected);
    const found = wanted.map(([key]) => [key, read(actual, key)]);
    return { actual: Object.fromEntries(found), expected: Object.fromEntries(wanted), way };
  }
  const [found, wanted] = way === 'inError' ? [actual, expected].map(partsOfField) : [];
  return found && wanted && { actual: found, expected: wanted, way, isOfOtherClass: isOfOtherClass() };
}

/** Their lengths are among their parts. */
export function byItems(actual: unknown[], expected: unknown[], way: Way): Opened {
  return { actual: Array.from(actual) as never, expected: Array.from(expected) as never, way };
}

export function keysOf({ actual, expected }: Pick<Opened, 'actual' | 'expected'>): PropertyKey[] {
  return [...new Set([...Reflect.ownKeys(expected), ...Reflect.ownKeys(actual)])];
}

/** Whether an expected value stands for its fields alone. */
function isRecord(value: object): boolean {
  if (isPlainObject(value)) return true;
  const isOrdinary = Object.prototype.toString.call(value) === '[object Object]' && !(Symbol.iterator in value);
  return isOrdinary && Object.keys(value).length > 0;
}

/** Only what an engine writes, since a parser's error may well say "at config.yml:3:1". */
const FRAMES =
  /(?:^|\n) {4,}at (?:async )?(?:.* \()?(?:(?:node:\S+|(?:\w+:|\/).*\.(?:[cm]?[jt]sx?|vue|svelte)\S*|.*<anonymous>):\d+:\d+|<anonymous>|native|index \d+)\)?(?=\n|$)/g;

/** A function is made anew with each error, so only its name can tell it from another. */
function alikeInError(actual: unknown, expected: unknown): boolean {
  if (typeof actual === 'function' && typeof expected === 'function') return actual.name === expected.name;
  if (typeof actual !== 'string' || typeof expected !== 'string') return false;
  return inV8Form(actual).replace(FRAMES, '') === inV8Form(expected).replace(FRAMES, '');
}

export function equalsOf(runner: RunnerEquality): Equals {
  /** The pairs that are being compared. One that comes up again is in a cycle. */
  const open: [unknown, unknown, Way][] = [];

  function test(actual: unknown, expected: unknown, way: Way): boolean | undefined {
    if (actual === expected || (way === 'inError' && alikeInError(actual, expected))) return true;
    if (open.some((pair) => pair[0] === actual && pair[1] === expected && pair[2] === way)) return true;
    const parts = opened(actual, expected, way);
    if (!parts) return undefined;
    open.push([actual, expected, way]);
    try {
      const isEqual = (key: PropertyKey): boolean => equals(parts.actual[key], parts.expected[key], parts.way);
      return !parts.isOfOtherClass && keysOf(parts).every(isEqual);
    } finally {
      open.pop();
    }
  }

  const equals: Equals = (actual, expected, way = 'equal') => {
    // Vitest hands the testers on to an asymmetric matcher, which may call them with its own sample first.
    const inner = way === 'subset' && isAsymmetric(expected) ? 'equal' : way;
    // An object literal stands for its keys, also beside a value for which the user has a tester.
    if (inner === 'subset' && isPlainObject(expected)) return test(actual, expected, inner) === true;
    const ours: Tester = (left, right) => test(left, right, inner);
    const testers = [...(runner.customTesters ?? []), ours, runner.utils.iterableEquality].filter(Boolean);
    return runner.equals(actual, expected, testers as never[]);
  };
  return equals;
}

/** Stands in where there is no runner's, as under node:test. */
const WITHOUT_RUNNER: RunnerEquality = {
  utils: {},
  equals: (left, right, [ours] = []) => {
    function equals(actual: unknown, expected: unknown, parents: unknown[]): boolean {
      if (isAsymmetric(expected)) return expected.asymmetricMatch(actual);
      const verdict = (ours as Tester | undefined)?.(actual, expected);
      if (verdict !== undefined) return verdict;
      const isOpen = [Array.isArray, isPlainObject].some((is) => is(actual) && is(expected));
      if (!isOpen || parents.includes(expected))
        return (builtin('util')?.isDeepStrictEqual ?? Object.is)(actual, expected);
      const keys = keysOf({ actual: actual as Parts, expected: expected as Parts });
      return keys.every((key) => equals(read(actual, key), read(expected, key), [...parents, expected]));
    }
    return equals(left, right, []);
  },
};

/** The runner's equality outside a matcher. Its asymmetric matchers carry the same context, and count as no assertion. */
export function ambientRunner(): RunnerEquality {
  const matcher = state.file?.runner.expect?.arrayContaining([]);
  return (matcher as { getMatcherContext(): RunnerEquality } | undefined)?.getMatcherContext() ?? WITHOUT_RUNNER;
}

export const ambientEquals: Equals = (...values) => equalsOf(ambientRunner())(...values);

export function isAsymmetric(value: unknown): value is AsymmetricMatcher {
  return typeof read(value, 'asymmetricMatch') === 'function';
}
