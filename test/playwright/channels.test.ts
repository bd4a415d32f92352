import { expect, test } from 'vitest';
import { pageProject, spec } from '../support/playwright';
import { expectFailuresByTitle, isAtLeast } from '../support/project';

const STRICT = "{ unclaimed: 'fail' }";
const noise = (who) =>
  `console.warn('${who} warns'); Promise.reject(new Error('${who} rejects')); setTimeout(() => { throw new Error('${who} throws'); });`;

test('it hears pages, popups, frames, workers and the contexts that a test opens', async () => {
  const project = pageProject(
    {
      'app/noisy.html': `<script>${noise('page')}</script>`,
      'app/worker.js': noise('worker'),
      'app/service.js': "console.warn('service warns');",
      'a.spec.js': spec(`
        import { chromium } from '@playwright/test';
        const all = (who) => ['warns', 'rejects', 'throws'].map((verb) => who + ' ' + verb);
        test.beforeEach(({ page }) => page.goto('/'));
        test('page', async ({ page, faults }) => {
          await page.goto('/noisy.html');
          await expect(faults).toHaveExactFaults([
            { message: 'page warns', level: 'warning', channel: 'console' },
            { message: 'page rejects', level: 'fatal', channel: 'rejection' },
            { message: 'page throws', level: 'fatal', channel: 'exception' },
          ], { ordered: false });
        });
        for (const [name, code] of [
          ['popup', "open('/noisy.html')"],
          ['frame', "document.body.innerHTML = '<iframe src=/noisy.html></iframe>'"],
          ['frame of another site', "document.body.innerHTML = '<iframe src=//localhost:' + location.port + '/noisy.html></iframe>'"],
        ]) test(name, async ({ page, faults }) => {
          await run(page, code);
          await expect(faults).toHaveExactFaults(all('page'), { ordered: false });
          await expect(faults).toHaveError({ message: 'page rejects', channel: 'rejection' });
        });
        test('worker', async ({ page, faults }) => {
          await run(page, "new Worker('/worker.js')");
          await expect(faults).toHaveExactFaults(all('worker'), { ordered: false });
          await expect(faults).toHaveError({ message: 'worker rejects', channel: 'rejection' });
        });
        test('service worker', async ({ page, faults }) => {
          await run(page, "navigator.serviceWorker.register('/service.js')");
          await expect(faults).toHaveExactFaults(${isAtLeast('@playwright/test', 1, 57)} ? ['service warns'] : []);
        });
        test('a context of the browser, closed at once', async ({ browser, faults }) => {
          const page = await browser.newPage();
          await run(page, "console.warn('own')");
          await page.close();
          await expect(faults).toHaveExactFaults(['own']);
        });
        test('a persistent context', async ({ faults, launchOptions }) => {
          const context = await chromium.launchPersistentContext('', launchOptions);
          await run(context.pages()[0], "console.warn('own')");
          faults.watch(context);
          await expect(faults).toHaveExactFaults(['own']);
          await context.close();
          expect(() => faults.watch('page')).toThrow('a browser context or a page');
        });
        const withContext = test.extend({
          context: async ({ launchOptions }, use) => {
            const context = await chromium.launchPersistentContext('', launchOptions);
            await use(context);
            await context.close();
          },
        });
        withContext("fails: in the context of the user's own fixture", async ({ context }) => {
          await (await context.newPage()).evaluate(() => void Promise.reject(new Error('last')));
        });
        test('a browser that the test launches', async ({ faults, launchOptions }) => {
          const browser = await chromium.launch(launchOptions);
          await run(await browser.newPage(), "console.warn('own')");
          await expect(faults).toHaveExactFaults(['own']);
          await browser.close();
        });
        test("the test's own process is not heard", async ({ faults }) => {
          console.warn('from the test');
          await expect(faults).not.toHaveFault();
          expect(await refusal(expect(faults).not.toHaveFault({ channel: 'process' }))).toContain('has no channel "process"');
        });`),
    },
    STRICT,
  );
  expectFailuresByTitle(await project.run(), 11);
});

test('messages, values, groups, loads and notices', async () => {
  const project = pageProject(
    {
      'app/icon.html': '<link rel="icon" href="/gone.svg"><img src="/lost.png">',
      'a.spec.js': spec(`
        test('formats', async ({ page, faults }) => {
          await run(page, \`console.warn('%s has %d of %c100%%', 'Ann', 3.5, 'color: red', { a: 1 }); console.warn('5% %s');
            console.assert(true, 'holds'); console.assert(false, 'broke %s', 'x'); console.assert(false); console.log('text'); console.trace('trace');
            console.group('outer'); console.error('failed', Object.assign(new TypeError('refused'), { code: 'E1' }), 7); console.groupEnd();\`);
          await faults.settled();
          expect(faults.claim().messages).toEqual([
            'Ann has 3 of 100% {a: 1}', '5% %s', 'Assertion failed: broke x', 'Assertion failed', 'failed TypeError: refused 7']);
          expect(faults.last).toBeFault({ code: 'E1', is: TypeError, group: 'outer' });
          expect(faults.last.args[2]).toBe(7);
          expect(await refusal(expect.configure({ timeout: 1 })(faults).toHaveFault('text'))).toContain('notices: true');
        });
        test('thrown values', async ({ page, faults }) => {
          await run(page, "Promise.reject('no: way'); Promise.reject(404)");
          await expect(faults).toHaveExactFaults([{ message: /^no: way$/, channel: 'rejection' }, '404']);
          expect(faults.last.error).toBe(404);
        });
        test('loads', async ({ page, faults, baseURL }) => {
          await page.goto('/');
          await page.waitForTimeout(400);
          await page.goto('/icon.html');
          await page.waitForTimeout(400);
          await expect(faults).toHaveExactFaults(['404 (Not Found): ' + baseURL + '/lost.png']);
          await expect(() => run(page, "fetch('/gone?from=/favicon.ico')")).toEmitError('/gone');
        });
        test.describe(() => {
          test.use({ faultOptions: { notices: true } });
          test('notices', async ({ page, faults }) => {
            await run(page, "console.log('text')");
            await expect(faults).toHaveExactFaults([{ level: 'notice', message: 'text' }]);
          });
        });`),
    },
    STRICT,
  );
  const result = await project.run();
  expectFailuresByTitle(result, 4);
  expect(result.server.asked).toEqual(expect.arrayContaining(['/favicon.ico', '/gone.svg']));
});
