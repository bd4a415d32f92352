import type { TrackedFault } from '../fault/fault.js';
import { CHANNELS, type Fault, LEVELS } from '../fault/types.js';
import { wasAsserted } from '../owners/claims.js';
import { matchesPath, project, relative } from '../platform/paths.js';
import { ORIGINS } from '../stacks/types.js';
import { brief } from '../text/text.js';
import { usageError } from '../usage/errors.js';
import { BOOLEAN, FUNCTION, oneOf, type Shape } from '../usage/input.js';
import { causesOf, isPlainObject, suppressedBy } from '../values/errors.js';
import {
  classOf,
  isFaultCase,
  isInstance,
  isNative,
  isObject,
  isThenable,
  prototypesOf,
  read,
} from '../values/values.js';
import type { Equals, Way } from './equality.js';
import type { ErrorClass, Thrown } from './types.js';

export type Subject = Fault | Thrown;

/** One key of an object pattern. Every key but `where` and the nested ones also takes an asymmetric matcher. */
interface ValueField {
  shape: Shape;
  get(subject: Subject): unknown;
  matches(actual: unknown, expected: never, equals: Equals): boolean;
  /** How the value reads in a failure, where `brief` does not say enough. */
  show?(actual: unknown, expected: never): string;
  /** Set where it is a structure, whose mismatch is shown as a diff. */
  way?: Way;
  /** The values of which one must match, where that is not just the value itself. */
  candidates?(subject: Subject, excuses: boolean): readonly unknown[];
}

export function isRegExp(value: unknown): value is RegExp {
  return isInstance(value, RegExp);
}

export function isClass(value: unknown): value is ErrorClass {
  if (typeof value !== 'function' || !isObject(value.prototype)) return false;
  const isErrorClass = [value.prototype, ...prototypesOf(value.prototype)].map(classOf).includes('Error');
  if (isErrorClass || Object.hasOwn(value, Symbol.hasInstance)) return true;
  // Only a class has a prototype that cannot be replaced.
  return Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false && !isNative(value);
}

const isText = (value: unknown): boolean => (typeof value === 'string' && value !== '') || isRegExp(value);
const TEXT: Shape = { test: isText, wanted: 'a non-empty string or a RegExp' };

// `search` ignores the `lastIndex` that a global RegExp keeps between calls.
function hasPart(actual: unknown, expected: string | RegExp): boolean {
  if (typeof actual !== 'string') return false;
  return typeof expected === 'string' ? actual.includes(expected) : actual.search(expected) >= 0;
}

function isWhole(actual: unknown, expected: string | number | RegExp): boolean {
  return typeof expected === 'object' ? actual !== undefined && hasPart(String(actual), expected) : actual === expected;
}

/** Each title of the open groups, and all of them as failures show them. */
function titlesIn(group: unknown): string[] {
  const titles = group as string[];
  return titles.length > 1 ? [...titles, titles.join(' > ')] : titles;
}

/** An error that is still unhandled is not excused by a pattern for the console, which has only reported it. */
function channelsOf(subject: Subject, excuses: boolean): unknown[] {
  const isLogged = recorded(subject)?.course.uncaught?.logged && !(excuses && read(subject, 'unhandled'));
  return isLogged ? [subject.channel, 'console'] : [subject.channel];
}

/** The message as the console shows it, and without a logged error's fields and causes. */
export function messagesOf(subject: Subject): string[] {
  const { message } = subject;
  const { portableMessage = message, otherMessages = [] } = recorded(subject)?.reading ?? {};
  return [message, ...(portableMessage === message ? [] : [portableMessage]), ...otherMessages];
}

/** A recorded fault may have a file and no line, and so no location. */
export function fileOf(subject: Subject): string | undefined {
  return isPlainObject(subject) ? (subject as Thrown).location?.file : (subject as TrackedFault).site.file;
}

/** A thrown error is none, whatever its own fields are called. */
function recorded(subject: Subject): TrackedFault | undefined {
  return isPlainObject(subject) ? undefined : (subject as TrackedFault);
}

function choice(key: 'level' | 'channel' | 'origin', values: readonly string[]): ValueField {
  const one = oneOf(values);
  return {
    shape: {
      test: (value) => (Array.isArray(value) ? value.length > 0 && value.every(one.test) : one.test(value)),
      wanted: `${one.wanted}, or a list of them`,
    },
    get: (subject) => subject[key],
    matches: (actual, expected: string | string[]) =>
      typeof expected === 'string' ? actual === expected : expected.includes(actual as string),
  };
}

function path(get: (subject: Subject) => string | undefined): ValueField {
  return {
    shape: TEXT,
    get,
    matches: (actual, expected: string | RegExp) => typeof actual === 'string' && matchesPath(actual, expected),
    show: (actual) => brief(typeof actual === 'string' ? relative(project.root, actual) : actual),
  };
}

function structure(way: Way): Pick<ValueField, 'way' | 'matches'> {
  return { way, matches: (actual, expected, equals) => equals(actual, expected, way) };
}

/** An error that is not of the class which was asked for. */
export function errorText(error: unknown, type: unknown): string {
  if (error === undefined) return 'no error';
  const isNamesake = isClass(type) && classOf(error) === type.name;
  return `${brief(error)}${isNamesake ? ', of another class with that name. Is its module loaded twice?' : ''}`;
}

/** Cheapest first: the keys from `file` to `origin` resolve the stack, and `where` may rely on the others. */
export const VALUE_FIELDS: Record<string, ValueField> = {
  level: choice('level', LEVELS),
  channel: { ...choice('channel', CHANNELS), candidates: channelsOf },
  message: { shape: TEXT, get: (subject) => subject.message, matches: hasPart, candidates: messagesOf },
  name: { shape: TEXT, get: (subject) => subject.name, matches: isWhole },
  code: {
    shape: { test: (value) => isText(value) || Number.isFinite(value), wanted: `a number, ${TEXT.wanted}` },
    get: (subject) => subject.code,
    matches: isWhole,
  },
  deprecation: { shape: BOOLEAN, get: (subject) => subject.deprecation, matches: Object.is },
  claimed: {
    shape: BOOLEAN,
    get: (subject) => subject.claimed || wasAsserted(subject),
    matches: Object.is,
  },
  is: {
    shape: { test: (value) => isClass(value) || isFaultCase(value), wanted: 'an error class or a fault case' },
    get: (subject) => subject.error,
    matches: (actual, expected: ErrorClass) =>
      isFaultCase(expected) ? expected.is(actual) : isInstance(actual, expected),
    show: errorText,
  },
  context: {
    shape: { test: isPlainObject, wanted: 'an object with the fields to compare' },
    get: (subject) => subject.context,
    ...structure('subset'),
  },
  fields: {
    shape: { test: isPlainObject, wanted: "an object with the error's fields to compare" },
    get: (subject) => subject.error,
    show: errorText,
    ...structure('subset'),
  },
  group: {
    shape: TEXT,
    get: (subject) => subject.group,
    matches: hasPart,
    candidates: ({ group }) => [...titlesIn(group), group],
  },
  args: {
    shape: { test: Array.isArray, wanted: 'an array of all the arguments' },
    get: (subject) => subject.args,
    ...structure('equal'),
  },
  file: path(fileOf),
  from: path((subject) => (subject as Fault).from?.file),
  component: { shape: TEXT, get: (subject) => subject.component, matches: isWhole },
  origin: choice('origin', ORIGINS),
  where: {
    shape: FUNCTION,
    get: (subject) => subject,
    matches(subject, predicate: (subject: unknown) => unknown) {
      const verdict = predicate(subject);
      if (!isThenable(verdict)) return Boolean(verdict);
      throw usageError({ problem: '"where" returned a promise.', solution: 'Make it a synchronous function.' });
    },
    show: (subject, predicate: (subject: unknown) => unknown) =>
      predicate(subject) === undefined ? 'undefined: it returned nothing. Is a `return` missing?' : 'a falsy answer',
  },
};

/** The keys that hold a pattern again, and the errors of which one must match it. */
export const NESTED_FIELDS: Record<string, (error: unknown) => unknown[]> = {
  cause: (error) => causesOf(error).slice(1),
  rootCause: (error) => (error === undefined ? [] : causesOf(error).slice(-1)),
  suppressed: suppressedBy,
};

/** The keys that only a recorded fault has. */
export const RECORDED_ONLY = ['level', 'channel', 'origin', 'args', 'group', 'from', 'component', 'claimed'];

export const COUNT_KEYS = ['times', 'atLeast', 'atMost'];
