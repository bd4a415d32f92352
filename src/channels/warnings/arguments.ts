import { OuterError } from '../../platform/node.js';
import type { Method } from '../../platform/patch.js';
import { withStackAbove } from '../../stacks/trace.js';
import { isError } from '../../values/errors.js';
import { isObject, read } from '../../values/values.js';

/** The warning that Node would make of these arguments; `undefined` for those that Node rejects. */
export function warningOf(args: unknown[], below: Method): Error | undefined {
  const [warning, second, third] = args;
  if (isError(warning)) return warning;
  const options = typeof second === 'object' && !Array.isArray(second) ? second : undefined;
  const type = options ? read(options, 'type') || undefined : typeof second === 'function' ? undefined : second;
  const code = options ? read(options, 'code') : isObject(second) || typeof third === 'function' ? undefined : third;
  const isValid = [type, code].every((part) => part === undefined || typeof part === 'string');
  if (typeof warning !== 'string' || !isValid) return undefined;

  const detail = read(options, 'detail');
  const error = Object.assign(new Error(warning), { name: type || 'Warning' }, code !== undefined && { code });
  withStackAbove(ctorIn(args) ?? below, error);
  return Object.assign(error, typeof detail === 'string' && { detail });
}

/** The function above whose call Node starts the warning's stack. */
export function ctorIn([warning, second, third, fourth]: unknown[]): Method | undefined {
  const given = typeof second === 'object' && second ? [read(second, 'ctor')] : [second, third, fourth];
  return typeof warning === 'string' ? (given.find((each) => typeof each === 'function') as Method) : undefined;
}

/** The same warning as an Error of Node's own realm. */
export function copyOf(warning: Error): Error {
  const { name, message, stack } = warning;
  return Object.assign(new OuterError(message), warning, { name, stack });
}
