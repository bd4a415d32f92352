import { type Explanation, explain } from '../text/explain.js';
import { isObject, read } from '../values/values.js';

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
