import { noteAsserted, notingThrow } from '../../owners/asserted.js';
import type { Tap } from '../../owners/runner.js';
import { builtin } from '../../platform/node.js';
import { Patches } from '../../platform/patch.js';
import { isInstance } from '../../values/values.js';

/** Sees the errors that `assert.throws` and `assert.rejects` catch. */
export function tapNodeAssert(): Tap {
  const patches = new Patches();
  const assert = builtin('assert');
  const remove = (): void => patches.restore();
  function noted(promise: unknown): unknown {
    // Node words the failure for a missing rejection by what it finds in `assert.rejects`.
    if (isInstance(promise, Promise)) (promise as Promise<unknown>).then(remove, noteAsserted);
    return promise;
  }
  function update(): void {
    for (const target of assert ? [assert, assert.strict] : []) {
      patches.wrap(target, 'throws', (throws) => (fn, ...rest) => {
        return throws(notingThrow('throws', fn), ...rest);
      });
      patches.wrap(target, 'rejects', (rejects) => (work, ...rest) => {
        return rejects(typeof work === 'function' ? () => noted(work()) : noted(work), ...rest);
      });
    }
  }
  return { update, remove };
}
