import { realUtil } from '../platform/node.js';
import { errorAmong, isError } from '../values/errors.js';
import { classOf, isObject, read, withoutGetters } from '../values/values.js';
import { messageIn } from './format.js';
import { inspect } from './inspect.js';
import { portableText } from './portable.js';

// Reading values that no test has asked about, without running any code of the user's.

export function inertly<T>(fn: () => T): T {
  return withoutGetters(fn, realUtil?.isProxy ?? (() => false));
}

/** The text of a console call. */
export function inertText(args: readonly unknown[]): string {
  return inertly(() => portableText(args.map(standInFor), false));
}

/** The message of a thrown or rejected value. */
export function inertMessageOf(value: unknown): string {
  const message = inertly(() => read(value, 'message'));
  return messageIn(inertText([typeof message === 'string' ? message : value]));
}

export function inertErrorIn(args: readonly unknown[]): Error | undefined {
  return inertly(() => errorAmong(args));
}

/** Node's `inspect` gets past a Proxy, but not past one among the prototypes. It reads a tag, and a function's name. */
function standInFor(value: unknown): unknown {
  if (realUtil?.isProxy(value)) return inspect(value, { hooks: false });
  if (isError(value)) return value;
  if (!isObject(value)) return Object(value) === value ? '[Object]' : value;
  const isGetter = (key: PropertyKey): boolean => key in value && read(value, key) === undefined;
  const isFelt = isGetter(Symbol.toStringTag) || (typeof value === 'function' && isGetter('name'));
  return isFelt ? `[${classOf(value)}]` : value;
}
