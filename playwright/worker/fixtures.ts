import {
  test as base,
  chromium,
  type Fixtures,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type PlaywrightWorkerArgs,
  type PlaywrightWorkerOptions,
  type TestType,
} from '@playwright/test';
import type { SetupOptions } from '../../src/policy/types.js';
import { Forecast } from './forecast.js';
import { changed, followDeclarations, followSetups, isReused } from './internals.js';
import { logOf, type PageFaultLog } from './log.js';
import { isWatched, leave, watch, watchAllOf, watchPage } from './pages/contexts.js';
import { recordStrays } from './pages/inbox.js';
import { standingFailure } from './standing.js';
import { fail } from './text.js';
import { Visit } from './visit.js';
import { aroundWorkerFixture, judgeWorkerFixtures } from './worker-fixtures.js';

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

interface OuterFixtures extends Pick<FaultFixtures, 'faultOptions'> {
  _faultVisit: { visit: Visit; forecast: Forecast };
  _faultTest: undefined;
}

interface InnerFixtures extends Pick<FaultFixtures, 'faults'> {
  _faultClosing: undefined;
}

/**
 * Our waits have their own limits, and a test that has used up its time must not shorten them. Playwright's fixtures
 * keep their timeouts, which a fixture of the user's that overrides one would take on.
 */
const OWN = { box: true, timeout: 0 };

/** Those that the fixture `browser` has given. */
const browsers = new WeakSet<object>();
/** Whether the test that is running has a fixture `page` or `context`. */
let hasPage = false;

function startWatching(playwright: object): void {
  watchAllOf(playwright);
  followSetups((fixture) => {
    hasPage ||= fixture.title === 'page' || fixture.title === 'context';
    return fixture.isOfWorker && fixture.file !== __filename ? aroundWorkerFixture(fixture) : undefined;
  });
}

/** These are set up before any test fixture of the user's, and end after it. */
const outermost: Fixtures<OuterFixtures> = {
  faultOptions: [{}, { option: true, box: true }],

  _faultVisit: [
    async ({ faultOptions }, use, info) => {
      // The user may have replaced the fixture `playwright`.
      startWatching(chromium);
      const visit = new Visit(info, faultOptions);
      recordStrays();
      await use({ visit, forecast: new Forecast(info, visit) });
      const errors = [...(await visit.close(hasPage)), ...(await judgeWorkerFixtures(info, faultOptions, visit.owner))];
      hasPage = false;
      const standing = visit.owner.test && standingFailure(info);
      fail(standing ? [standing, ...errors] : errors);
    },
    // This value is not documented. Should it come to mean `true`, the faults of a hook are charged to the next test.
    { ...OWN, auto: 'all-hooks-included' as unknown as true },
  ],

  _faultTest: [
    async ({ _faultVisit: { visit, forecast } }, use) => {
      visit.startTest();
      await use(undefined);
      forecast.withdraw();
      fail(await visit.endTest());
    },
    { ...OWN, auto: true },
  ],
};

if (process.env.TEST_WORKER_INDEX !== undefined) followDeclarations(outermost);
const judged = plain.extend<OuterFixtures>(outermost);

/**
 * Playwright's `test`, which records the faults of its pages and has them as the fixture `faults`.
 *
 * @example
 * test('an old coupon still works', async ({ page, faults }) => {
 *   await page.goto('/cart?coupon=1999');
 *   await expect(faults).toHaveDeprecation('numeric coupons');
 * });
 */
export const test: TestWith<PlaywrightTestOptions & FaultFixtures> = judged.extend<InnerFixtures>({
  // It is set up just before Playwright's context, and so ends just after that.
  _faultClosing: [
    async ({ _faultVisit: { forecast }, _faultTest: _ }, use) => {
      await use(undefined);
      forecast.afterClosing();
    },
    OWN,
  ],

  faults: [
    async ({ _faultVisit: { visit, forecast } }, use) => {
      forecast.isLogInUse = true;
      await use(logOf(visit.owner));
      forecast.afterLog();
    },
    { scope: 'test', box: true },
  ],

  // Playwright sets this up before any fixture of the user's, in whichever order tests were merged.
  playwright: [
    async ({ playwright }, use) => {
      startWatching(playwright);
      await use(playwright);
    },
    { scope: 'worker', box: true },
  ],

  // It may be of another copy of Playwright.
  browser: [
    async ({ browser }, use) => {
      watchAllOf(browser);
      browsers.add(browser);
      await use(browser);
    },
    { scope: 'worker', box: true, timeout: 0 },
  ],

  context: [
    async ({ _faultVisit: { visit, forecast }, _faultClosing: _, context }, use) => {
      if (!isWatched(context) && browsers.has(context.browser() ?? {})) throw changed('it did not tell of a context');
      watch(context);
      await use(context);
      await visit.lastArrivals();
      if (isReused(context)) await leave(context);
      forecast.beforeClosing();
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
