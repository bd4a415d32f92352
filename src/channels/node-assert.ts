import { noteAsserted, notingThrow } from '../owners/asserted.js';
import type { Tap } from '../owners/runner.js';
import { builtin } from '../platform/node.js';
import { Patches } from '../platform/patch.js';

function noted(promise: unknown): unknown {
  (promise as Promise<unknown> | undefined)?.catch?.(noteAsserted);
  return promise;
}

/** Sees the errors that `assert.throws` and `assert.rejects` catch. */
export function tapNodeAssert(): Tap {
  const patches = new Patches();
  const assert = builtin('assert');
  for (const target of assert ? [assert, assert.strict] : []) {
    patches.wrap(target, 'throws', (throws) => (fn, ...rest) => {
      return throws(notingThrow('throws', fn), ...rest);
    });
    patches.wrap(target, 'rejects', (rejects) => (work, ...rest) => {
      return rejects(typeof work === 'function' ? () => noted(work()) : noted(work), ...rest);
    });
  }
  return { remove: () => patches.restore() };
}
