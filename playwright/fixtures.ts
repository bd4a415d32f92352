import {
  test as base,
  chromium,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type PlaywrightWorkerArgs,
  type PlaywrightWorkerOptions,
  type TestType,
} from '@playwright/test';
import type { SetupOptions } from '../src/policy/types.js';
import { changed } from './internals.js';
import { logOf, type PageFaultLog } from './log.js';
import { Visit } from './visit.js';
import { isWatched, watch, watchAllOf, watchPage } from './watch.js';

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

/** Our waits have their own limits, and a test that has used up its time must not shorten them. */
const QUIET = { box: true, timeout: 0 };

/** Those that the fixture `browser` has given. */
const browsers = new WeakSet<object>();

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
      watchAllOf(chromium);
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

  // Playwright sets this up before any fixture of the user's, in whichever order tests were merged.
  playwright: [
    async ({ playwright }, use) => {
      watchAllOf(playwright);
      await use(playwright);
    },
    { ...QUIET, scope: 'worker' },
  ],

  // It may be of another copy of Playwright.
  browser: [
    async ({ browser }, use) => {
      watchAllOf(browser);
      browsers.add(browser);
      await use(browser);
    },
    { ...QUIET, scope: 'worker' },
  ],

  context: [
    async ({ context, _faultVisit: visit }, use) => {
      if (!isWatched(context) && browsers.has(context.browser() ?? {})) throw changed('it did not tell of a context');
      watch(context);
      await use(context);
      // Playwright keeps a video only if the test has failed before its context closes.
      await (visit.isLogInUse ? visit.lastArrivals() : visit.endTest());
    },
    { ...QUIET, scope: 'test' },
  ],

  // A user's own `context` need not come from the one above.
  page: [
    async ({ page }, use) => {
      await watchPage(page);
      await use(page);
    },
    { ...QUIET, scope: 'test' },
  ],
});
