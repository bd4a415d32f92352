import { expect } from '@jest/globals';
import { matchers } from '../src/matchers/index.js';
import type { SetupOptions } from '../src/policy/types.js';
import { Session } from '../src/session/session.js';
import { openSession } from './session.js';
import './types.js';

export type { SetupOptions };

expect.extend(matchers);

/**
 * Starts recording for this test file. A second call replaces the options. It gives a function that undoes the call.
 *
 * @example
 * // jest.setup.js, listed in setupFilesAfterEnv
 * const { setup } = require('expect-faults/jest');
 * setup({ unclaimed: 'fail' });
 */
export function setup(options: SetupOptions = {}): () => void {
  return (Session.current() ?? openSession()).configure(options);
}
