import type { TestAPI } from 'vitest';
import { markLogLoaded } from '../../src/channels/install.js';
import { faults } from '../../src/logs/current.js';
import { createLog } from '../../src/logs/log.js';
import type { FaultLog } from '../../src/logs/types.js';
import type { Method } from '../../src/platform/patch.js';
import { test as base } from './internals.js';
import { tryOf } from './tests.js';

function fixture({ task }: { task: object }, use: (log: FaultLog) => Promise<void>): Promise<void> {
  markLogLoaded();
  const owner = tryOf(task);
  return use(owner ? createLog(() => owner.contents) : faults);
}

let extended: Method | undefined;

/** Every setup loads this module, so a file is marked as having loaded the log only once it uses `test`. */
function extendedTest(): Method {
  markLogLoaded();
  extended ??= base.extend<{ faults: FaultLog }>({ faults: fixture }) as unknown as Method;
  return extended;
}

/**
 * The `faults` fixture, for your own `test.extend`.
 *
 * @example
 * const test = base.extend<{ faults: FaultLog; db: Db }>({ ...fixtures, db: async ({}, use) => use(openDb()) });
 */
export const fixtures = {
  // A getter, so that spreading `fixtures` marks the file as one that has loaded the log.
  get faults(): typeof fixture {
    markLogLoaded();
    return fixture;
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
export const test: TestAPI<{ faults: FaultLog }> = new Proxy(base, {
  apply: (_, self, args) => extendedTest().apply(self, args),
  get: (_, key) => Reflect.get(extendedTest(), key),
}) as TestAPI<{ faults: FaultLog }>;

/**
 * Another name for {@link test}.
 *
 * @example
 * it('stays quiet', ({ faults }) => expect(faults).not.toHaveFault());
 */
export const it: typeof test = test;
