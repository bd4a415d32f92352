// The differential test under Playwright: generated projects, with its own `test` and with the library's.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { besideLoad, conditionsOf } from '../generated/load.js';
import { choicesFor } from '../generated/random.js';
import { writeProject } from '../generated/run.js';
import { configSource, ffmpegEnv, runPlaywright, serve } from '../support/pages.js';

const script = (code) => `await page.addScriptTag({ content: ${JSON.stringify(code)} });`;

/** What a test does. What it logs is what the page and the test's own listeners have seen. */
const PARTS = [
  script("console.warn('warned'); console.error('%s failed', 'it', new TypeError('refused'))"),
  script("Promise.reject({ status: 500, error: { why: 'late' } }); throw new Error('thrown')"),
  `${script('window.reads = 0; const value = { get secret() { return ++reads; }, inner: {} }; console.warn(value); Promise.reject(value)')}
    await page.waitForTimeout(100); console.log(await page.evaluate('reads'));`,
  'console.log(await page.evaluate(() => [String(console.warn), String(fetch), window.onerror, Object.keys(window).length]));',
  "{ const [call] = await Promise.all([page.waitForEvent('console', (each) => each.text().startsWith('own')), page.evaluate(() => console.warn('own', { a: 1 }))]); console.log(call.text(), await call.args()[1].jsonValue()); }",
  "{ const [error] = await Promise.all([page.waitForEvent('pageerror', ({ message }) => message === 'own'), page.evaluate(() => void Promise.reject(new RangeError('own')))]); console.log(error.name); }",
  "console.log(await page.evaluate(() => fetch('/gone').then(({ status }) => status)));",
  "console.log(await page.evaluate(() => new Promise((done) => { new Worker('/worker.js').onmessage = ({ data }) => done(data); })));",
  "console.log(await page.evaluate(() => confirm('dismissed')));",
  "page.once('dialog', (dialog) => dialog.accept('yes')); console.log(await page.evaluate(() => prompt('asked')));",
  "{ const [popup] = await Promise.all([page.waitForEvent('popup'), page.evaluate(() => void open('/noisy.html'))]); await popup.waitForLoadState(); await popup.close(); }",
  "await page.evaluate(() => new Promise((onload) => document.body.append(Object.assign(document.createElement('iframe'), { onload, src: '//localhost:' + location.port + '/noisy.html' }))));",
  "{ const own = await browser.newContext(); await (await own.newPage()).goto('/noisy.html'); await own.close(); }",
  "await page.goto('/noisy.html'); await page.goBack();",
  "await test.step('a step', () => expect(page.locator('p')).toHaveText('app'));",
  "await page.evaluate(() => { debugger; const request = new XMLHttpRequest(); request.open('GET', '/', false); });",
  "await page.addScriptTag({ url: '/mapped.js' });",
  "console.warn('from the test', account);",
  "await info.attach('own', { body: 'text' });",
];

/** How it ends. */
const ENDS = [
  '',
  '',
  '',
  'await page.close();',
  'await context.close();',
  "await page.route('**/never', () => {}); await Promise.all([page.waitForRequest('**/never'), page.evaluate(() => { location = '/never'; })]);",
  'await page.evaluate(() => void setTimeout(() => { for (const start = Date.now(); Date.now() - start < 1500; ); }));',
  'expect(1).toBe(2);',
  "expect.soft('a').toBe('b'); console.log('went on');",
  "if (!info.retry) throw new Error('flaky');",
  'test.fail(); expect(1).toBe(2);',
  "test.skip(true, 'no need');",
];

const HOOKS = [
  '',
  "test.beforeAll(async ({ browser }) => { const page = await browser.newPage(); await page.goto('/noisy.html'); await page.close(); });",
  'test.afterEach(({}, { status, errors }) => console.log(status, errors.length));',
  "test.describe.configure({ mode: 'serial' });",
];

const FIXTURES = `const test = base.extend({
  account: [async ({ browser }, use) => { const page = await browser.newPage(); await page.setContent('<script>console.warn("login")</script>'); await use('ann'); }, { scope: 'worker' }],
  told: [async ({}, use, info) => { await use(); console.log('ends as', info.status); }, { auto: true }],
});`;

const APP = {
  'app/index.html': '<link rel="icon" href="data:,"><p>app</p>',
  'app/noisy.html': '<link rel="icon" href="data:,"><script>console.error("loaded"); Promise.reject(404)</script>',
  'app/worker.js': "console.warn('worker'); fetch('/gone').then(({ status }) => postMessage(status));",
  'app/mapped.js': "console.warn('mapped');\n//# sourceMappingURL=mapped.js.map",
};

const TESTS = 4;

function generate(seed, index) {
  const { chance, pick, some } = choicesFor(seed, index);
  const tests = Array.from({ length: TESTS }, (_, at) => {
    const body = ["await page.goto('/');", ...some(4, () => pick(PARTS)), pick(ENDS)].join('\n');
    return `test('t${at}', async ({ page, context, browser, account }, info) => {\n${body}\n});`;
  });
  const { isBusy, use } = conditionsOf(index);
  const reporter = [['line'], [fileURLToPath(new URL('pages-reporter.cjs', import.meta.url))]];
  const config = { retries: pick([0, 1]), timeout: 180_000, expect: { timeout: 60_000 }, reporter };
  return {
    isBusy,
    source: [FIXTURES, pick(HOOKS), ...tests].join('\n'),
    config: { ...config, use: { ...use, screenshot: chance(0.5) ? 'only-on-failure' : 'off' } },
  };
}

async function runOnce(cwd, { source, config }, from, node) {
  writeProject(cwd, {
    ...APP,
    'a.spec.js': `import { expect, test as base } from '${from}';\n${source}`,
    'playwright.config.mjs': configSource(from !== '@playwright/test' && '{}', config),
  });
  const server = await serve(join(cwd, 'app'));
  const env = { APP: server.url, ...ffmpegEnv(cwd) };
  const { code } = await runPlaywright(cwd, { node, env, timeout: 900_000 }).finally(server.close);
  const seen = readFileSync(join(cwd, 'seen.json'), 'utf8').replaceAll(cwd, '');
  return {
    'the exit code': code,
    // The library asks for a source map, and for a script that the page no longer has.
    'the requests': [...new Set(server.asked)].filter((path) => !path.endsWith('.map')).sort(),
    ...JSON.parse(seen.replaceAll(new URL(server.url).port, '')),
  };
}

/** `count` is a number of tests. `entry` is the module to try in the place of Playwright's. Nothing is run twice. */
export async function comparePages({
  seed,
  from = 0,
  count,
  parent,
  node,
  entry = 'expect-faults/playwright',
  onBatch,
}) {
  const total = { tests: 0, projects: 0, busy: 0, differences: [] };
  for (let index = Math.floor(from / TESTS); index * TESTS < from + count; index++) {
    const project = generate(seed, index);
    const root = mkdtempSync(join(parent, 'differential-pages-'));
    const runBoth = () =>
      Promise.all(['@playwright/test', entry].map((each, side) => runOnce(join(root, `${side}`), project, each, node)));
    const [bare, ours] = await besideLoad(project.isBusy, runBoth);
    rmSync(root, { recursive: true, force: true });
    const what = Object.keys({ ...bare, ...ours }).filter((key) => !isDeepStrictEqual(bare[key], ours[key]));
    if (what.length > 0)
      total.differences.push({ name: `from ${index * TESTS}`, what, ...project, without: bare, with: ours });
    total.tests += TESTS;
    total.projects++;
    total.busy += Number(project.isBusy);
    onBatch?.(total);
  }
  return total;
}
