import './worker/guard.js';
import { expect } from '@jest/globals';
import { missingMatchers } from '../src/matchers/index.js';
import type { SetupOptions } from '../src/policy/types.js';
import { sessionOfFile } from './worker/session.js';
import './types.js';

export type { SetupOptions };

expect.extend(missingMatchers((name) => name in expect));

/**
 * Starts recording for this test file. A second call replaces the options. It gives a function that undoes the call.
 *
 * @example
 * // jest.setup.js, listed in setupFilesAfterEnv
 * const { setup } = require('expect-faults/jest');
 * setup({ unclaimed: 'fail' });
 */
export function setup(options: SetupOptions = {}): () => void {
  return sessionOfFile().configure(options);
}
