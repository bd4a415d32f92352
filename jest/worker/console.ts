import { takeWrite } from '../../src/channels/console/writes.js';
import { passOn } from '../../src/channels/helpers/relay.js';
import type { Tap } from '../../src/owners/runner.js';
import { type Method, Patches } from '../../src/platform/patch.js';
import { home } from '../../src/routing/output.js';

/** Jest's consoles end every method in one of these two, which gets the method's name and the text. */
const PRIVATE_METHODS = ['_log', '_logError'];

/** Sees the calls of console methods that were bound before the setup ran. See src/channels/console/writes.ts. */
export function tapJestConsole(): Tap {
  const target = home.console;
  const patches = new Patches();
  const wrap = (original: Method): Method =>
    function log(...args) {
      const [type, text] = args as [string, string];
      const send = (held: string): unknown => original.call(target, type, held);
      return takeWrite({ target, keys: [type], text, callee: log, send }, () => passOn(original, this, args));
    };
  for (const key of PRIVATE_METHODS) patches.wrap(target, key, wrap);
  return { remove: () => patches.restore() };
}
