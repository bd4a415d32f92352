import { realUtil } from '../platform/node.js';
import { isError } from '../values/errors.js';
import { isNative, isObject, orUndefined, read } from '../values/values.js';
import { headline, inspect, portableInspect } from './inspect.js';
import { plainText } from './plain.js';

// A formatter that needs nothing of its environment and never throws. It stands in where `util.format` is missing or
// has thrown. Baselines hold its output as keys too (see baseline/check.ts), so that output must not change.

/** The message of a console call. With `hooks`, the inspect hooks and `toString`s of the user's values may run. */
export function portableMessage(args: readonly unknown[], hooks = true): string {
  return plainText(portableText(args, hooks));
}

/** The same with its stacks and colours. */
export function portableText(args: readonly unknown[], hooks: boolean): string {
  const [first] = args;
  if (args.length === 1 && typeof first === 'string') return first;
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
  return parts.join(' ');
}

/** One argument as text, an error without its stack. */
function show(value: unknown, hooks: boolean, depth = 2): string {
  if (isError(value)) return headline(value);
  if (realUtil) return inspect(value, { hooks, depth });
  return orUndefined(() => portableInspect(value, depth, [])) ?? '[unreadable value]';
}

function convert(directive: string, value: unknown, hooks: boolean): string {
  if (directive === '%c') return '';
  if (isObject(value) && !hooks) return show(value, hooks, directive === '%o' ? 4 : 2);
  try {
    switch (directive) {
      case '%s':
        if (typeof value === 'string') return value;
        return isObject(value) && !isNative(read(value, 'toString')) ? String(value) : show(value, hooks);
      case '%d':
        return show(typeof value === 'bigint' ? value : typeof value === 'symbol' ? Number.NaN : Number(value), hooks);
      case '%i':
        return show(typeof value === 'bigint' ? value : Number.parseInt(String(value), 10), hooks);
      case '%f':
        return show(Number.parseFloat(String(value)), hooks);
      case '%j':
        return String(JSON.stringify(value));
      default:
        return show(value, hooks, directive === '%o' ? 4 : 2);
    }
  } catch {
    return show(value, false);
  }
}
