import { cpSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ffmpegEnv } from '../support/pages';
import { IMPORT, pageProject, spec } from '../support/playwright';
import { expectFailuresByTitle, packageFolder } from '../support/project';
import { UPDATE } from '../support/reporting';

const STRICT = "{ unclaimed: 'fail', json: 'faults.json' }";
const NOISY = `'<script>setInterval(() => console.warn("again"), 5)</script>'`;

test('an allow lasts as long as the page, in any order of fixtures', async () => {
  const source = spec(`
    import { mergeTests, test as plain } from '@playwright/test';
    const open = (page) => Promise.all([page.waitForEvent('console'), page.setContent(${NOISY})]);
    const slow = plain.extend({ context: async ({ context }, use) => { await use(context); await context.pages()[0].waitForEvent('console'); } });
    const early = plain.extend({ opened: [async ({ page }, use) => { await open(page); await use(); await page.waitForEvent('console'); }, { auto: true }] });
    for (const [name, own] of Object.entries({ ours: test, 'slow to close': mergeTests(slow, test), early: mergeTests(early, test) })) {
      own(name + ': page, then faults', async ({ page, faults }) => { faults.allow('again'); await open(page); });
      own(name + ': faults, then page', async ({ faults, page }) => { faults.allow('again'); await open(page); });
    }
    test.describe('a page of several tests', () => {
      let page;
      test.beforeAll(async ({ browser, faults }) => { faults.allow('again'); await open(page = await browser.newPage()); });
      test.beforeEach(({ faults }) => faults.allow('again'));
      for (const name of ['first', 'second']) test(name, () => page.waitForEvent('console'));
      test.afterAll(async () => { await page.waitForEvent('console'); await page.close(); });
    });
    test('fails: the next test has not allowed it', ({ page }) => open(page));`);
  expectFailuresByTitle(await pageProject({ 'a.spec.js': source }, STRICT).run(), 9);
});

test('an automatic fixture with a page of its own belongs to its test, in either order of mergeTests', async () => {
  const source = spec(`
    import { mergeTests, test as plain } from '@playwright/test';
    const visit = async (browser) => { const page = await browser.newPage(); await run(page, "console.warn('noise')"); await page.close(); };
    const before = plain.extend({ own: [async ({ browser }, use) => { await visit(browser); await use(); }, { auto: true }] });
    const after = plain.extend({ own: [async ({ browser }, use) => { await use(); await visit(browser); }, { auto: true }] });
    for (const [name, merged] of Object.entries({ first: (other) => mergeTests(test, other), last: (other) => mergeTests(other, test) })) {
      merged(before)(name + ': asserts on the setup', ({ faults }) => expect(faults).toHaveWarning('noise'));
      merged(after)(name + ': allows the teardown', ({ faults }) => faults.allow('noise'));
      merged(after)('fails: ' + name + ', in the teardown', () => {});
    }`);
  expectFailuresByTitle(await pageProject({ 'a.spec.js': source }, STRICT).run(), 6);
});

test('a test that is expected to fail does not hide the fault of a hook', async () => {
  const source = (code) =>
    spec(`
      test.afterAll(async ({ browser }) => run(await browser.newPage(), ${JSON.stringify(code)}));
      test.fail('known bug', ({ page }) => run(page, "console.warn('its own')"));`);
  const project = pageProject({ 'a.spec.js': source("console.warn('hook')") }, STRICT);
  const { code, stderr } = await project.run();
  expect([code, stderr]).toEqual([1, expect.stringMatching(/expected to fail.*\n +a\.spec\.js > known bug/)]);
  project.write('a.spec.js', source('0'));
  const quiet = await project.run();
  expect(quiet.code, quiet.output).toBe(0);
});

test('a test that fails by a fault keeps its video and its trace, and fixtures see it fail', async () => {
  const source = spec(`
    const noisy = ({ page }) => run(page, "console.warn('noise')");
    const own = test.extend({
      logs: [async ({}, use, info) => { await use(); console.log(info.title + ' is ' + info.status); }, { auto: true }],
      check: async ({ faults }, use, info) => { await use(); if (info.status === 'passed') await expect(faults).toHaveWarning(); },
    });
    own('fails: without the log', noisy);
    own('claimed after the context has closed', ({ check, page }) => noisy({ page }));
    own.describe(() => {
      own.beforeEach(({ faults }) => faults.allow({ deprecation: true }));
      own('fails: with the log first', noisy);
      own('quiet', ({ page }) => {});
    });`);
  const use = { video: 'retain-on-failure', trace: 'retain-on-failure', viewport: { width: 320, height: 240 } };
  const project = pageProject({ 'a.spec.js': source }, STRICT, { use });
  const result = await project.run({ env: ffmpegEnv(project.root) });
  expectFailuresByTitle(result, 4);
  const kept = (title) =>
    result.tries(title)[0].attachments.flatMap(({ name }) => /^(video|trace)$/.exec(name)?.[0] ?? []);
  for (const title of ['fails: without the log', 'fails: with the log first']) {
    expect([kept(title), result.tries(title)[0].errors.length]).toEqual([['video', 'trace'], 1]);
    expect(result.stdout).toContain(`${title} is failed`);
  }
  expect(kept('quiet')).toEqual([]);
});

test('the summary agrees with the exit code about a test that is expected to fail', async () => {
  const source = spec(
    `test('known', async ({ page }) => { test.fail(); await run(page, "throw new Error('other')"); expect(1).toBe(2); });`,
  );
  const { code, stderr } = await pageProject({ 'a.spec.js': source }, STRICT).run();
  expect([code, stderr]).toEqual([0, expect.stringContaining('1 unclaimed fault: 1 printed')]);
});

test('a page of another copy of Playwright is named until it is passed on', async () => {
  const source = spec(`
    const own = test.extend({
      page: async ({ launchOptions }, use) => {
        const browser = await require('./other/node_modules/playwright-core').chromium.launch(launchOptions);
        await use(await browser.newPage());
        await browser.close();
      },
    });
    own('unseen', ({ page }) => run(page, "console.warn('noise')"));
    own('fails: seen', ({ page, faults }) => { faults.watch(page); return run(page, "console.warn('noise')"); });`);
  const project = pageProject({ 'a.spec.js': source }, STRICT);
  cpSync(packageFolder('playwright-core'), project.path('other/node_modules/playwright-core'), { recursive: true });
  const result = await project.run();
  expectFailuresByTitle(result, 2);
  expect(result.stderr).toMatch(/that is not watched.*\n +a\.spec\.js > unseen\n*$/);
});

describe('a worker fixture answers for its own faults', () => {
  const fixtures = (auto, code = "console.warn('old login')") => `
    import { test as base } from 'expect-faults/playwright';
    export { expect } from 'expect-faults/playwright';
    export const test = base.extend({
      account: [async ({ browser }, use) => {
        const page = await browser.newPage();
        await page.evaluate(() => void setTimeout(() => { ${code} }));
        await use('ann');
      }, { scope: 'worker', auto: ${auto}, timeout: 60_000 }],
      slow: [async ({ browser }, use) => {
        await (await browser.newPage()).evaluate(() => console.warn('own'));
        await use();
      }, { timeout: 60_000 }],
    });`;
  const uses = (name, more = '') => `import { expect, test } from './fixtures.js'; ${more}
    test('${name}', async ({ account, slow, faults }) => { await expect(faults).toHaveExactFaults(['own']); });`;
  const files = (auto) => ({ 'fixtures.js': fixtures(auto), 'a.spec.js': uses('a'), 'b.spec.js': uses('b') });
  const OPTIONS = "{ baseline: 'known.json', stale: 'fail' }";
  const ENTRIES = { '(unknown)': { 'old login': { count: 1, reason: 'soon' } } };

  test.each([false, true])('whichever file comes first, where auto is %s', async (auto) => {
    const project = pageProject(files(auto), OPTIONS);
    const strict = await project.run();
    expect(strict.tests, strict.output).toEqual({ a: 'failed', b: 'failed' });
    expect(strict.failure('b')).toContain('The worker fixture "account" left 1 fault unclaimed');
    await project.run({ env: UPDATE, args: ['--workers=2'] });
    expect(project.json('known.json').files).toEqual({ 'fixtures.js': { '(unknown)': { 'old login': { count: 1 } } } });
    const alone = await project.run({ args: ['b.spec'] });
    expect(alone.code, alone.output).toBe(0);
  });

  test("an entry under a test file admits them, and an update moves it, and drops it once it's fixed", async () => {
    const known = JSON.stringify({ version: 1, files: { 'a.spec.js': ENTRIES } });
    const project = pageProject({ ...files(false), 'known.json': known }, OPTIONS);
    const whole = await project.run();
    expect(whole.code, whole.output).toBe(0);
    await project.run({ env: UPDATE });
    expect(project.json('known.json').files).toEqual({ 'fixtures.js': ENTRIES });
    project.write('fixtures.js', fixtures(false, ''));
    await project.run({ env: UPDATE, args: ['b.spec'] });
    expect(project.json('known.json').files).toEqual({ 'fixtures.js': ENTRIES });
    await project.run({ env: UPDATE });
    expect(project.json('known.json').files).toEqual({});
  });

  test('it can silence them, and the test that sets it up can allow them', async () => {
    const silenced = `${IMPORT} import { silence } from 'expect-faults';
      test.extend({ quiet: [async ({ browser }, use) => {
        await silence(async () => (await browser.newPage()).evaluate(() => console.warn('old login')));
        await use();
      }, { scope: 'worker', auto: true }] })('silenced', () => {});`;
    const allowed = uses('allowed', "test.beforeEach(({ faults }) => faults.allow('old login'));");
    const project = pageProject({ 'fixtures.js': fixtures(true), 'a.spec.js': silenced, 'b.spec.js': allowed }, STRICT);
    expectFailuresByTitle(await project.run(), 2);
  });
});
