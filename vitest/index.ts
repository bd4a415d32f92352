import { missingMatchers } from '../src/matchers/index.js';
import type { SetupOptions } from '../src/policy/types.js';
import { onEachLaterFile } from './worker/each-file.js';
import { chai, expect } from './worker/internals.js';
import { sessionOfFile } from './worker/session.js';
import './types.js';

export { fixtures, it, test } from './worker/fixture.js';
export type { SetupOptions };

expect.extend(missingMatchers((name) => name in expect || name in chai.Assertion.prototype));

/**
 * Starts recording for this test file. Its options override the plugin's, key by key, and replace those of an earlier
 * call. It gives a function that undoes the call.
 *
 * @example
 * // vitest.setup.ts, listed in setupFiles
 * import { setup } from 'expect-faults/vitest';
 * setup({ unclaimed: 'fail' });
 */
export function setup(options: SetupOptions = {}): () => void {
  return sessionOfFile()?.configure(options) ?? (() => {});
}

/** @internal What the setup line does. */
export function startRecording(): void {
  const start = (): void => sessionOfFile()?.start();
  start();
  onEachLaterFile(start);
}
