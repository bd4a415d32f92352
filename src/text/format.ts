import { orUndefined, read } from '../values/values.js';
import { formatter } from './inspect.js';
import { plainText, withoutStackProperty } from './plain.js';
import { portableMessage } from './portable.js';

/** Formatting runs the user's inspect hooks and `toString`s. What those log in turn is formatted without them. */
let nested = false;

/** All that the console would print for these arguments. It never throws. */
export function consoleText(args: readonly unknown[]): string {
  const [first] = args;
  if (args.length === 1 && typeof first === 'string') return first;
  if (nested) return portableMessage(args, false);
  nested = true;
  try {
    return orUndefined(() => formatter.format?.(...args)) ?? portableMessage(args, false);
  } finally {
    nested = false;
  }
}

/** The message in what the console would print: that text less stacks and colours. */
export function messageIn(text: string): string {
  return plainText(withoutStackProperty(text));
}

/** The message of a thrown or rejected value. */
export function messageOf(value: unknown): string {
  const message = read(value, 'message');
  return messageIn(consoleText([typeof message === 'string' ? message : value]));
}
