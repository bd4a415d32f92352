import { expect } from 'vitest';
import { matchers } from '../src/matchers/index.js';
import type { SetupOptions } from '../src/policy/types.js';
import { sessionOfFile } from './session.js';
import './types.js';

export { fixtures, it, test } from './fixture.js';
export type { SetupOptions };

expect.extend(matchers);

/**
 * Starts recording for this test file. A second call replaces the options. It gives a function that undoes the call.
 *
 * @example
 * // vitest.setup.ts, listed in setupFiles
 * import { setup } from 'expect-faults/vitest';
 * setup({ unclaimed: 'fail' });
 */
export function setup(options: SetupOptions = {}): () => void {
  return sessionOfFile().configure(options);
}
