import { test as base, type TestAPI } from 'vitest';
import { faults } from '../src/logs/current.js';
import { createLog } from '../src/logs/log.js';
import type { FaultLog } from '../src/logs/types.js';
import { ownerOf } from './hooks.js';

/**
 * The `faults` fixture, for your own `test.extend`.
 *
 * @example
 * const test = base.extend<{ faults: FaultLog; db: Db }>({ ...fixtures, db: async ({}, use) => use(openDb()) });
 */
export const fixtures = {
  faults: ({ task }: { task: object }, use: (log: FaultLog) => Promise<void>): Promise<void> => {
    const owner = ownerOf(task);
    return use(owner ? createLog(() => owner.contents) : faults);
  },
};

/**
 * Vitest's `test`, with the test's own log as the fixture `faults`.
 *
 * @example
 * test('a string is deprecated', ({ faults }) => {
 *   parse('a,b');
 *   expect(faults).toHaveDeprecation();
 * });
 */
export const test: TestAPI<{ faults: FaultLog }> = base.extend<{ faults: FaultLog }>(fixtures);

/**
 * Another name for {@link test}.
 *
 * @example
 * it('stays quiet', ({ faults }) => expect(faults).not.toHaveFault());
 */
export const it: typeof test = test;
