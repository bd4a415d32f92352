import { expect, test } from 'vitest';
import { pageProject, spec } from '../support/playwright';
import { expectFailuresByTitle } from '../support/project';

const STRICT = "{ unclaimed: 'fail' }";

test('the end of a test waits for what is due', async () => {
  const source = spec(`
    test('fails: a last rejection', async ({ page }) => { await page.evaluate(() => void Promise.reject(new Error('last'))); });
    test('fails: a last timer', async ({ page }) => { await page.evaluate(() => void setTimeout(() => console.warn('last'))); });
    const busy = (page, then) => page.evaluate((then) => void setTimeout(() => {
      for (const start = Date.now(); Date.now() - start < 4000; );
      if (then) console.warn(then);
    }), then);
    test('fails: after a long task', ({ page }) => busy(page, 'at last'));
    test('quiet after a long task', async ({ page, faults }) => { await busy(page); await expect(faults).not.toHaveFault(); });
    for (const [name, block] of Object.entries({
      closed: (page) => page.close(),
      'with a stopped clock': async (page) => { await page.clock?.install({ time: 0 }); await page.clock?.pauseAt(1e6); },
    })) test(name, async ({ page, faults }) => {
      await page.goto('/');
      await run(page, "console.warn('before')");
      await block(page);
      await expect(faults).toHaveExactFaults(['before']);
    });
    test.describe(() => {
      test.use({ javaScriptEnabled: false });
      test('without scripts', async ({ page, faults }) => { await page.goto('/'); await expect(faults).not.toHaveFault(); });
    });`);
  const result = await pageProject({ 'a.spec.js': source }, STRICT).run();
  expectFailuresByTitle(result, 7);
  expect(result.failure('fails: a last rejection')).toMatch(
    /left 1 fault unclaimed:\n +- fatal \(rejection\) Error: last/,
  );
  expect(result.failure('fails: after a long task')).toContain('at last');
});

test('a navigation that never ends is no failure and no gap, and hides no fault', async () => {
  const source = spec(`
    async function leave(page, code) {
      await page.goto('/');
      await page.route('**/never', () => {});
      await Promise.all([page.waitForRequest('**/never'), page.evaluate(code)]);
    }
    test('of the page', async ({ page, faults }) => {
      await leave(page, "location = '/never'; 0");
      await expect(faults).not.toHaveFault();
    });
    test('of a frame', async ({ page, faults }) => {
      await leave(page, "document.body.innerHTML = '<iframe src=/never></iframe>'");
      await expect(faults).not.toHaveFault();
    });
    test('fails: with a last rejection', ({ page }) => leave(page, "location = '/never'; Promise.reject(new Error('last')); 0"));`);
  // Any wait that ran to its limit would outlast this test's own.
  const result = await pageProject({ 'a.spec.js': source }, STRICT, { timeout: 600_000 }).run();
  expectFailuresByTitle(result, 3);
  expect(result.stderr).not.toContain('did not answer');
});

test('a page that never answers fails nothing and is named, and absence cannot be told', async () => {
  const source = spec(`
    const loop = (page) => page.evaluate(() => void setTimeout(() => { for (;;); }));
    test.beforeEach(({ page }) => test.setTimeout(12_000));
    test('looping', async ({ page, faults }) => {
      await loop(page);
      expect(await refusal(expect(faults).not.toHaveFault())).toContain('It cannot tell. A page does not answer');
    });
    test('asking, and then answered', async ({ page, faults }) => {
      const asked = new Promise((resolve) => page.on('dialog', resolve));
      const done = page.evaluate(() => { console.warn('before'); alert(); });
      const dialog = await asked;
      await expect(faults).toHaveWarning('before');
      await dialog.accept().then(() => done);
      await expect(faults).not.toHaveError();
    });
    for (const [name, faultOptions] of Object.entries({
      'by default': { unclaimed: 'print' },
      'under a rule': { rules: [{ match: { code: 'PAGE_BLOCKED' }, action: 'ignore' }] },
    })) test.describe(() => { test.use({ faultOptions }); test(name, ({ page }) => loop(page)); });`);
  const result = await pageProject({ 'a.spec.js': source }, STRICT).run();
  expectFailuresByTitle(result, 4);
  expect(result.stderr).toMatch(/A page did not answer .*\n +a\.spec\.js > looping\n*$/);
});

test('a rule for a blocked page is not unused in a run that has none', async () => {
  const options =
    "{ unclaimed: 'fail', unused: 'fail', rules: [{ match: { code: 'PAGE_BLOCKED' }, action: 'ignore' }] }";
  const { code, output } = await pageProject({ 'a.spec.js': spec("test('a', () => {});") }, options).run();
  expect(code, output).toBe(0);
});
