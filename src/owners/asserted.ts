import { OF_FAULTS } from '../fault/types.js';
import { callsOf, type Method, standIn } from '../platform/patch.js';
import { inertly } from '../text/inert.js';
import { causeOf, innerErrorsOf, isError, isPlainObject } from '../values/errors.js';
import { isObject, read } from '../values/values.js';
import { currentCaller } from './context.js';
import type { ThrownOn } from './owner.js';
import { state } from './state.js';

// A framework may log an error and then throw it on, and the app may swallow it. So that log is claimed only once the
// error, one that it caused, or its message has reached an assertion.

const MOST_VALUES = 200;
/** A shorter message would be a part of many a text by chance. */
const SHORTEST_PART = 5;

/** Called with the subject of each assertion, and with each error that one has caught. */
export function noteAsserted(subject: unknown, owner = currentCaller().logOwner): void {
  // An error that a `beforeAll` has caught is the file's.
  const thrownOn = [...new Set([state.file?.owner, owner])].flatMap((each) => each?.thrownOn ?? []);
  if (thrownOn.length === 0) return;
  const values = valuesIn([subject, callsOf(subject)]);
  const found = new Set<ThrownOn>();
  for (const isOf of [isItself, hasMessage]) {
    for (const value of values) {
      const latest = thrownOn.findLast((each) => !found.has(each) && inertly(() => isOf(each, value)));
      if (latest) found.add(latest);
    }
    if (found.size > 0) break;
  }
  for (const { fault } of found) fault.notes.asserted = true;
}

function isItself({ error }: ThrownOn, value: unknown): boolean {
  return error !== undefined && value === error;
}

function hasMessage({ error, madeUnder }: ThrownOn, value: unknown): boolean {
  if (error === undefined) return isError(value) && String(read(value, 'stack')).includes(madeUnder ?? '\0');
  const [message, text] = [error, value].map((each) => (isObject(each) ? read(each, 'message') : each));
  if (typeof message !== 'string' || typeof text !== 'string' || message === '') return false;
  return message.length < SHORTEST_PART ? text === message : text.includes(message);
}

/** A subject with what it holds, as a Result, a list or a wrapping error does. Reading a fault claims nothing. */
function valuesIn(values: unknown[]): unknown[] {
  const [subject] = values;
  return inertly(() => {
    for (const value of values) {
      if (!isObject(value) || read(value, OF_FAULTS) || values.length > MOST_VALUES) continue;
      // A mock's own fields hold what it threw, which an assertion on its calls does not look at.
      const isInstance = value === subject && typeof value !== 'function';
      const isOpen = isInstance || Array.isArray(value) || isPlainObject(value) || isError(value);
      const fields = isOpen
        ? Object.keys(value)
            .slice(0, MOST_VALUES)
            .map((key) => read(value, key))
        : [];
      const parts = isError(value) ? [causeOf(value), ...innerErrorsOf(value), ...fields] : fields;
      values.push(...parts.filter((part) => !isObject(part) || !values.includes(part)));
    }
    return values.filter((value) => !read(value, OF_FAULTS));
  });
}

/** Stands in for a function whose error a matcher is about to catch. */
export function notingThrow(fn: Method): Method {
  return standIn(function (...args) {
    try {
      return fn.apply(this, args);
    } catch (error) {
      noteAsserted(error);
      throw error;
    }
  }, fn);
}
