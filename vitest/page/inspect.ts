import * as port from 'node-inspect-extracted';
import { headline } from '../../src/text/inspect.js';
import { HAS_V8_STACKS, inV8Form } from '../../src/text/plain.js';
import { isError } from '../../src/values/errors.js';
import { isObject, orUndefined, read } from '../../src/values/values.js';

// Node's formatter takes an error's name and message from its stack, which in Firefox and WebKit has only frames.

const MOST_SEARCHED = 1000;

function errorsIn(values: readonly unknown[]): Error[] {
  const seen = new Set(values.filter(isObject));
  for (const each of seen) {
    const inner = orUndefined(() =>
      each instanceof Map || each instanceof Set
        ? [...each.values()]
        : Object.values(Object.getOwnPropertyDescriptors(each)).map(({ value }) => value),
    );
    for (const value of inner ?? []) if (isObject(value) && seen.size < MOST_SEARCHED) seen.add(value);
  }
  return [...seen].filter((each) => isError(each)) as unknown as Error[];
}

/** Runs `fn` while the errors among the values have the stacks that V8 would give them. */
function withHeadlines(values: readonly unknown[], fn: () => string): string {
  const restorers = errorsIn(HAS_V8_STACKS ? [] : values).map((error) => {
    const own = Object.getOwnPropertyDescriptor(error, 'stack');
    const frames = inV8Form(String(read(error, 'stack') ?? '')).match(/\n {4}at .*/g) ?? [];
    Reflect.defineProperty(error, 'stack', { value: headline(error) + frames.join(''), configurable: true });
    return () => (own ? Reflect.defineProperty(error, 'stack', own) : Reflect.deleteProperty(error, 'stack'));
  });
  try {
    return fn();
  } finally {
    for (const restore of restorers) restore();
  }
}

export const format = (...args: unknown[]): string => withHeadlines(args, () => port.format(...args));
export const inspect = (value: unknown, options: object): string =>
  withHeadlines([value], () => port.inspect(value, options));
