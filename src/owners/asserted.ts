import { OF_FAULTS } from '../fault/types.js';
import { callsOf, isMock, type Method, standIn } from '../platform/patch.js';
import { inertly } from '../text/inert.js';
import { causeOf, innerErrorsOf, isError, isPlainObject, itemsIn } from '../values/errors.js';
import { isInstance, isObject, read } from '../values/values.js';
import { markAsserted } from './claims.js';
import { currentCaller } from './context.js';
import type { ThrownOn } from './owner.js';
import { state } from './state.js';

// A framework may log an error and then throw it on, and the app may swallow it. So that log is claimed only once the
// error, one that it caused, or its message has reached an assertion.

const MOST_VALUES = 200;
/** A shorter message would be a part of many a text by chance. */
const SHORTEST_PART = 5;
/** The matchers that take no argument, and yet do not look into their subject. */
const SHALLOW = /^(toBe(Defined|Undefined|Null|Truthy|Falsy)|assert)$/;

/** The logs that an assertion may claim now. An error that a `beforeAll` has caught is the file's. */
export function claimable(): ThrownOn[] {
  const [{ logOwner }, outer = []] = [currentCaller(), state.file?.owner.thrownOn];
  return logOwner?.test ? [...outer, ...logOwner.thrownOn] : outer;
}

/** Called with each error that an assertion has caught, and with each subject that one looks at whole. */
export function noteAsserted(subject: unknown): void {
  noteMatcher('', subject, []);
}

/** Called as a matcher runs. What a subject merely holds beside the fields or the calls that it asks for is left out. */
export function noteMatcher(name: string, subject: unknown, args: unknown[]): void {
  const thrownOn = claimable();
  if (thrownOn.length === 0) return;
  const isWhole = args.length === 0 && !SHALLOW.test(name);
  const named = new Set<unknown>();
  for (const value of valuesIn(args, (key) => named.add(key)))
    for (const word of typeof value === 'string' ? value.split(/[^\w$]+/) : []) named.add(word);
  const isAsked = (call: unknown[]): boolean => args.every((arg) => typeof arg !== 'string' || call.includes(arg));
  const isNode = inertly(() => isObject(subject) && globalThis.Node && isInstance(subject, Node));
  const calls = inertly(() => isMock(subject)) ? callsOf(subject) : [];
  const own = isNode ? textsOf(subject as Element, args) : valuesIn([subject], (key) => isWhole || named.has(key));
  const values = [...own, ...valuesIn([calls.filter(isAsked)], () => true)];
  const found = new Set<ThrownOn>();
  for (const isOf of [isItself, hasMessage]) {
    for (const value of values) {
      const latest = thrownOn.findLast((each) => !found.has(each) && inertly(() => isOf(each, value)));
      if (latest) found.add(latest);
    }
    if (found.size > 0) break;
  }
  for (const { fault } of found) markAsserted(fault);
}

/** The text of an element that has no others in it, and else the parts of that which the assertion asks for. */
function textsOf({ childElementCount, textContent }: Element, args: unknown[]): unknown[] {
  return childElementCount
    ? args.filter((arg) => typeof arg === 'string' && textContent?.includes(arg))
    : [textContent];
}

function isItself({ error }: ThrownOn, value: unknown): boolean {
  return error !== undefined && value === error;
}

function hasMessage({ error, madeUnder }: ThrownOn, value: unknown): boolean {
  if (error === undefined) return isError(value) && String(read(value, 'stack')).includes(madeUnder ?? '\0');
  const message = isObject(error) ? read(error, 'message') : error;
  const text = isError(value) ? read(value, 'message') : value;
  if (typeof message !== 'string' || typeof text !== 'string' || message === '') return false;
  return message.length < SHORTEST_PART ? text === message : text.includes(message);
}

/** Some values with what they hold, as a Result, a list or a wrapping error does. Reading a fault claims nothing. */
function valuesIn(given: unknown[], isOpen: (key: string) => unknown): unknown[] {
  const values = [...given];
  return inertly(() => {
    for (const value of values) {
      if (!isObject(value) || read(value, OF_FAULTS) || values.length > MOST_VALUES) continue;
      // A mock's own fields hold what it threw, which an assertion on its calls does not look at.
      const hasFields = isPlainObject(value) || (given.includes(value) && typeof value !== 'function');
      const keys = isError(value)
        ? Object.keys(value)
        : hasFields && !Array.isArray(value) && Object.keys(value).filter(isOpen);
      const fields = keys ? keys.map((key) => read(value, key)) : [];
      const parts = [...(isError(value) ? [causeOf(value), ...innerErrorsOf(value)] : itemsIn(value)), ...fields];
      values.push(...parts.slice(0, MOST_VALUES).filter((part) => !isObject(part) || !values.includes(part)));
    }
    return values;
  });
}

/** Stands in for the subject of a matcher that may catch its error. Ours tells of that by itself, and a `thrown` is for a spy. */
export function notingThrow(name: string, fn: unknown): unknown {
  if (typeof fn !== 'function' || !/throw(?!n|Fault)/i.test(name)) return fn;
  return standIn(function (...args) {
    try {
      return fn.apply(this, args);
    } catch (error) {
      noteAsserted(error);
      throw error;
    }
  }, fn as Method);
}
