import {
  test as base,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type PlaywrightWorkerArgs,
  type PlaywrightWorkerOptions,
  type TestType,
} from '@playwright/test';
import type { SetupOptions } from '../src/policy/types.js';
import { usageError } from '../src/usage/errors.js';
import { logOf, type PageFaultLog } from './log.js';
import { Visit } from './visit.js';
import { watch, watchPage } from './watch.js';

/**
 * What {@link test} adds to Playwright's fixtures.
 *
 * @example
 * test.use({ faultOptions: { notices: true } });
 */
export interface FaultFixtures {
  faults: PageFaultLog;
  /** Options for a project, a file or a block. They override those of `withFaults` key by key. */
  faultOptions: SetupOptions;
}

type TestWith<Options> = TestType<PlaywrightTestArgs & Options, PlaywrightWorkerArgs & PlaywrightWorkerOptions>;

/** Only types.ts says that Playwright's own `test` has the option. */
const plain = base as unknown as TestWith<Omit<PlaywrightTestOptions, 'faultOptions'>>;

const OLDEST_MINOR = 66;
/** Judging has a time of its own, which a test that has used up its time does not shorten. */
const QUIET = { box: true, timeout: 60_000 };

function requireVersion(version: string): void {
  const [major, minor = 0] = version.split('.').map(Number);
  if (major !== 1 || minor >= OLDEST_MINOR) return;
  throw usageError({
    problem: `expect-faults needs Playwright 1.${OLDEST_MINOR} or later, and this is ${version}.`,
    solution: 'Upgrade @playwright/test.',
  });
}

/**
 * Playwright's `test`, which records the faults of its pages and has them as the fixture `faults`.
 *
 * @example
 * test('an old coupon still works', async ({ page, faults }) => {
 *   await page.goto('/cart?coupon=1999');
 *   await expect(faults).toHaveDeprecation('numeric coupons');
 * });
 */
export const test: TestWith<PlaywrightTestOptions & FaultFixtures> = plain.extend<
  FaultFixtures & { _faultVisit: Visit; _faultTest: undefined }
>({
  faultOptions: [{}, { option: true, box: true }],

  _faultVisit: [
    async ({ faultOptions }, use, info) => {
      requireVersion(info.config.version);
      const visit = new Visit(info, faultOptions);
      await use(visit);
      await visit.close();
    },
    // This value is not documented. Should it come to mean `true`, the faults of a hook are charged to the next test.
    { ...QUIET, auto: 'all-hooks-included' as unknown as true },
  ],

  _faultTest: [
    async ({ _faultVisit: visit }, use) => {
      visit.startTest();
      await use(undefined);
      await visit.endTest();
    },
    { ...QUIET, auto: true },
  ],

  faults: [
    async ({ _faultVisit: visit }, use) => {
      visit.isLogInUse = true;
      await use(logOf(visit.owner));
      visit.isLogInUse = false;
    },
    { box: true },
  ],

  browser: [
    async ({ browser }, use) => {
      browser.on('context', watch);
      await use(browser);
    },
    { scope: 'worker', box: true, timeout: 0 },
  ],

  context: [
    async ({ context, _faultVisit: visit }, use) => {
      watch(context);
      await use(context);
      // Playwright keeps a video only if the test has failed before its context closes.
      await (visit.isLogInUse ? visit.lastArrivals() : visit.endTest());
    },
    { scope: 'test', box: true },
  ],

  // A user's own `context` need not come from the one above.
  page: [
    async ({ page }, use) => {
      await watchPage(page);
      await use(page);
    },
    { scope: 'test', box: true },
  ],
});
