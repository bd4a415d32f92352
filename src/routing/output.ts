import type { Output } from '../fault/parts.js';
import type { Level } from '../fault/types.js';
import { unrecorded } from '../owners/state.js';
import { realFs } from '../platform/node.js';
import { type Method, unwrapped } from '../platform/patch.js';
import { shared } from '../platform/shared.js';
import { orUndefined, read } from '../values/values.js';

/** The console that the runner gave the test file, whatever stands in `globalThis.console` by now. */
export const home = shared('console', () => ({ console }));

type Printing = 'log' | 'warn' | 'error' | 'group' | 'groupEnd';

/** Calls the runner's own console, past this library's wrappers and the user's replacements. */
export function printOnConsole(method: Printing, ...args: string[]): void {
  const own = read(Object.getPrototypeOf(home.console), method) ?? unwrapped(home.console[method]);
  unrecorded(() => (own as Method).apply(home.console, args));
}

/** Output that shows a fault's own text on the console. */
export function consoleOutput(level: Level): Output {
  return { send: (text) => printOnConsole(consoleMethodOf(level), text) };
}

export function consoleMethodOf(level: Level): 'log' | 'warn' | 'error' {
  return level === 'notice' ? 'log' : level === 'warning' ? 'warn' : 'error';
}

/** Writes at once, for when the process is ending or the file's console is gone. */
export function writeToStderr(text: string): void {
  orUndefined(() => realFs?.writeSync(2, `${text}\n`));
}
