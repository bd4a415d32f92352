import { localProcess } from '../../src/platform/node.js';
import { type Method, replace } from '../../src/platform/patch.js';
import { shared } from '../../src/platform/shared.js';
import { read } from '../../src/values/values.js';
import { TestRunner, vitestChanged } from './internals.js';

const OWN_SETUP = /\/dist\/(esm|cjs)\/vitest\/setup\.js$/;

const followed = shared('vitest runners', () => new WeakSet<object>());

/**
 * Calls `start` whenever Vitest asks for this library's setup file again. Whether that file then runs anew depends on its
 * id, which many options of Vite's change. But where it does not, the worker still has this hook. A page always runs it anew.
 */
export function onEachLaterFile(start: () => void): void {
  const holder = localProcess && (TestRunner?.prototype as object | undefined);
  if (!holder || followed.has(holder)) return;
  const original = read(holder, 'importFile') as Method;
  if (typeof original !== 'function') throw vitestChanged('its runner class has no importFile');
  followed.add(holder);
  replace(holder, 'importFile', function (...args) {
    if (args[1] === 'setup' && OWN_SETUP.test(String(args[0]))) start();
    return original.apply(this, args);
  });
}
