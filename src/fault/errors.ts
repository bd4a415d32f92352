import { type Explanation, explain } from '../text/explain.js';
import { isInstance, isObject, prototypesOf, read } from '../values/values.js';

/** True for an Error of any realm. */
export function isError(value: unknown): value is Error {
  return isObject(value) && (isInstance(value, Error) || read(value, Symbol.toStringTag) === 'DOMException');
}

/** True for an object literal of any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && prototypesOf(value).length <= 1;
}

/** Everything that an AggregateError, a SuppressedError or a named fault holds beside itself, at any depth. */
export function suppressedBy(error: unknown): unknown[] {
  const found = new Set([error]);
  for (const holder of found) {
    const errors = read(holder, 'errors');
    const suppressed = read(holder, 'suppressed');
    const inner = [
      ...(Array.isArray(errors) ? errors : []),
      ...(Array.isArray(suppressed) ? suppressed : suppressed === undefined ? [] : [suppressed, read(holder, 'error')]),
    ];
    for (const value of inner) if (value !== undefined && found.size < 10_000) found.add(value);
  }
  return [...found].slice(1);
}

const USAGE_ERROR = 'ExpectFaultsUsageError';

/** The error for a misuse of the library, and for an assertion whose answer cannot be known. */
export function usageError(explanation: Explanation, appendix?: string): Error {
  return named(USAGE_ERROR, `${explain(explanation)}${appendix ? `\n${appendix}` : ''}`);
}

export function named(name: string, message: string, options?: ErrorOptions): Error {
  // A subclass, so that the name is in the stack, which V8 heads at construction.
  class Named extends Error {}
  Object.defineProperty(Named, 'name', { value: name });
  Named.prototype.name = name;
  return new Named(message, options);
}

/** True for a failed assertion of the runner or of this library: these are never taken for faults. */
export function isAssertionError(value: unknown): boolean {
  const name = read(value, 'name');
  if (name === USAGE_ERROR || name === 'UnwrapError') return true;
  if (name === 'AssertionError') return typeof read(value, 'showDiff') === 'boolean';
  const type = read(read(value, 'constructor'), 'name');
  return type === 'JestAssertionError' || type === 'JestExtendError' || isObject(read(value, 'matcherResult'));
}
