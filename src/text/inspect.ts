import { lazy } from '../platform/lazy.js';
import { realUtil } from '../platform/node.js';
import { shared } from '../platform/shared.js';
import { read } from '../values/values.js';

type Formatter = Pick<typeof import('node:util'), 'format' | 'inspect'>;

const provided = shared('formatter', (): { formatter: Formatter | undefined } => ({ formatter: realUtil }))();

/** Node's `format` and `inspect`, or the port of them that the adapter for a browser provides. */
export function formatter(): Formatter | undefined {
  return provided.formatter;
}

export function provideFormatter(port: Formatter): void {
  provided.formatter = port;
}

interface InspectOptions {
  depth?: number;
  /** Whether the value's own inspect hook may run. */
  hooks?: boolean;
}

/** Any value as text, as the console would show it. It never throws. */
export function inspect(value: unknown, { depth = 2, hooks = true }: InspectOptions = {}): string {
  try {
    return formatter()?.inspect(value, { depth, customInspect: hooks }) ?? lazy().portableInspect(value, depth, []);
  } catch {
    return hooks ? inspect(value, { depth, hooks: false }) : '[unreadable value]';
  }
}

/** An error's name and message, without its stack. */
export function headline(error: unknown): string {
  const parts = [read(error, 'name'), read(error, 'message')];
  return parts.filter((part) => typeof part === 'string' && part !== '').join(': ') || 'Error';
}
