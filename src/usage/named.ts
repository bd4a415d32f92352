import { classOf, isObject, read } from '../values/values.js';

export const USAGE_ERROR = 'ExpectFaultsUsageError';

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
  if (name === USAGE_ERROR || name === 'UnwrapError' || name === 'ThrownByError') return true;
  if (name === 'AssertionError') return typeof read(value, 'showDiff') === 'boolean';
  const type = classOf(value);
  return type === 'JestAssertionError' || type === 'JestExtendError' || isObject(read(value, 'matcherResult'));
}
