import { realUtil } from '../platform/node.js';
import { shared } from '../platform/shared.js';
import { isError } from '../values/errors.js';
import { classOf, isObject, read } from '../values/values.js';

type Formatter = Pick<typeof import('node:util'), 'format' | 'inspect'>;

/** Node's `format` and `inspect`, or the port of them that the adapter for a browser puts here. */
export const formatter = shared('formatter', (): Partial<Formatter> => ({ ...realUtil }));

interface InspectOptions {
  depth?: number;
  /** Whether the value's own inspect hook may run. */
  hooks?: boolean;
}

/** Any value as text, as the console would show it. It never throws. */
export function inspect(value: unknown, { depth = 2, hooks = true }: InspectOptions = {}): string {
  try {
    return formatter.inspect?.(value, { depth, customInspect: hooks }) ?? portableInspect(value, depth, []);
  } catch {
    return hooks ? inspect(value, { depth, hooks: false }) : '[unreadable value]';
  }
}

/** An error's name and message, without its stack. */
export function headline(error: unknown): string {
  const parts = [read(error, 'name'), read(error, 'message')];
  return parts.filter((part) => typeof part === 'string' && part !== '').join(': ') || 'Error';
}

/** Stands in for Node's `inspect` in a browser. Like it, it calls no getter. Baselines hold its output. */
export function portableInspect(value: unknown, depth: number, parents: unknown[]): string {
  if (typeof value === 'string') return `'${value}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `[Function: ${value.name || '(anonymous)'}]`;
  if (!isObject(value) || value instanceof RegExp) return String(value);
  if (isError(value)) return `[${headline(value)}]`;
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  if (parents.includes(value)) return '[Circular]';

  const type = classOf(value) ?? 'Object';
  if (depth < 0) return `[${type}]`;
  const inner = (item: unknown): string => portableInspect(item, depth - 1, [...parents, value]);
  const list = (items: string[]): string => (items.length > 0 ? ` ${items.join(', ')} ` : '');
  if (Array.isArray(value)) return `[${list(value.map(inner))}]`;
  if (value instanceof Set) return `Set(${value.size}) {${list([...value].map(inner))}}`;
  if (value instanceof Map)
    return `Map(${value.size}) {${list([...value].map((pair) => pair.map(inner).join(' => ')))}}`;
  const fields = Object.entries(Object.getOwnPropertyDescriptors(value))
    .filter(([, field]) => field.enumerable)
    .map(([key, field]) => `${key}: ${field.get ? '[Getter]' : inner(field.value)}`);
  return `${type === 'Object' ? '' : `${type} `}{${list(fields)}}`;
}
