import { isError } from '../values/errors.js';
import { isNative, isObject, read } from '../values/values.js';
import { headline, inspect } from './inspect.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal escapes are what it finds
const TERMINAL_ESCAPES = /\u001b\[[0-?]*[ -/]*[@-~]|\u001b\][^\u0007\u001b]*(?:\u0007|\u001b\\)/g;
const FRAME_RUN = /(?:\r?\n {2,}(?:at |\.\.\. \d+ lines? matching)[^\r\n]*)+/g;
const FRAME_PLACE = /:\d+:\d+\)?(?: \{|,)?$|\((?:<anonymous>|native)\)/m;

/** Formatting runs the user's inspect hooks and `toString`s. What those log in turn is formatted without hooks. */
let nested = false;

/** The text of a console call: `%s` and its kin applied, with no colour codes and no stack. It never throws. */
export function formatMessage(args: readonly unknown[]): string {
  const first = args[0];
  if (args.length === 1 && typeof first === 'string') return plainText(first);

  const hooks = !nested;
  nested = true;
  try {
    let next = 0;
    const parts: string[] = [];
    if (typeof first === 'string') {
      next = 1;
      const substitute = (directive: string): string => {
        if (directive === '%%') return '%';
        return next < args.length ? convert(directive, args[next++], hooks) : directive;
      };
      parts.push(first.replace(/%[sdifjoOc%]/g, substitute));
    }
    for (const value of args.slice(next)) parts.push(typeof value === 'string' ? value : show(value, hooks));
    return plainText(parts.join(' '));
  } finally {
    nested = !hooks;
  }
}

/** The message of a thrown or rejected value. */
export function messageOf(value: unknown): string {
  const message = read(value, 'message');
  return formatMessage([typeof message === 'string' ? message : value]);
}

export function plainText(text: string): string {
  const bare = text.includes('\u001b') ? text.replace(TERMINAL_ESCAPES, '') : text;
  if (!bare.includes('\n')) return bare;
  // A run of "at" lines with no place in it is prose. An inspected error opens its fields on its last frame.
  return bare.replace(FRAME_RUN, (run) => (FRAME_PLACE.test(run) ? (/ \{$|,$/.exec(run)?.[0] ?? '') : run));
}

/** One argument as text, an error without its stack. */
export function show(value: unknown, hooks: boolean, depth = 2): string {
  return isError(value) ? headline(value) : inspect(value, { hooks, depth });
}

function convert(directive: string, value: unknown, hooks: boolean): string {
  if (directive === '%c') return '';
  if (isObject(value) && !hooks) return show(value, hooks);
  try {
    switch (directive) {
      case '%s':
        if (typeof value === 'string') return value;
        return isObject(value) && !isNative(read(value, 'toString')) ? String(value) : show(value, hooks);
      case '%d':
        return inspect(typeof value === 'bigint' ? value : typeof value === 'symbol' ? Number.NaN : Number(value));
      case '%i':
        return inspect(typeof value === 'bigint' ? value : Number.parseInt(String(value), 10));
      case '%f':
        return inspect(Number.parseFloat(String(value)));
      case '%j':
        return String(JSON.stringify(value));
      default:
        return show(value, hooks, directive === '%o' ? 4 : 2);
    }
  } catch {
    return show(value, false);
  }
}
