import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { configSource } from '../support/pages';
import { IMPORT, pageProject, spec } from '../support/playwright';
import { exec, expectFailuresByTitle, isAtLeast, isInstalled, packageFolder } from '../support/project';
import { UPDATE, unwrapped } from '../support/reporting';

const STRICT = "{ unclaimed: 'fail', json: 'faults.json' }";
const noisy = (title, text = 'noise') => `\ntest('${title}', ({ page }) => run(page, "console.warn('${text}')"));`;
const outcomesIn = (project) =>
  project.json('faults.json').faults.map(({ message, outcome }) => `${message} ${outcome}`);
const attachmentOf = (result) => {
  const { body = '' } = result.attachments.find(({ name }) => name === 'unclaimed faults') ?? {};
  return String(Buffer.from(body, 'base64'));
};

test('by default nothing fails and stdout is the same, and the faults are attached and summed up', async () => {
  const tests = `
    test('noisy', async ({ page }) => { await page.addScriptTag({ content: "console.warn('noise'); Promise.reject(new Error('leak'))" }); console.log('own'); });
    test('needs no browser', () => console.warn('own too'));`;
  const project = pageProject({ 'a.spec.js': IMPORT + tests }, "{ html: 'faults.html' }");
  const withUs = await project.run();
  project.write('a.spec.js', `import { test } from '@playwright/test';${tests}`);
  project.write('playwright.config.mjs', configSource(false));
  const bare = await project.run();
  const seen = ({ code, tests, stdout }) => [code, tests, stdout.replace(/\([\d.]+m?s\)|:\d+:\d+/g, '')];
  expect(seen(withUs)).toEqual(seen(bare));
  expect([withUs.code, withUs.stderr]).toEqual([0, expect.stringContaining('2 unclaimed faults: 2 printed')]);
  expect(attachmentOf(withUs.tries('noisy')[0])).toMatch(
    /warning \(console\): noise[\s\S]*fatal \(rejection\) Error: leak/,
  );
  expect(project.read('faults.html')).toContain('leak');
});

test('strict mode, rules, allow, hooks and options of a block', async () => {
  const source = spec(`
    ${noisy('fails: noise')}${noisy('excused', 'known')}
    test('allowed', async ({ page, faults }) => { faults.allow('noise'); await run(page, "console.warn('noise')"); });
    test('expected to fail', async ({ page }) => { test.fail(); await run(page, "console.warn('noise')"); });
    test.extend({ check: async ({ faults }, use) => { await use(); await expect(faults).toHaveWarning(); } })(
      "claimed in a fixture's teardown", ({ check, page }) => run(page, "console.warn('noise')"));
    test.describe(() => { test.use({ faultOptions: { unclaimed: 'ignore' } }); ${noisy('lenient')} });
    test.describe(() => {
      let page;
      test.beforeAll(async ({ browser, faults }) => { faults.allow('setup'); page = await browser.newPage(); await run(page, "console.warn('setup')"); });
      test('fails: on a shared page', () => run(page, "console.warn('shared')"));
    });
    test.describe(() => {
      test.afterAll(async ({ browser }) => run(await browser.newPage(), "console.warn('teardown')"));
      test('fails: by its afterAll', () => {});
    });`);
  const project = pageProject(
    { 'a.spec.js': source },
    "{ unclaimed: 'fail', rules: [{ match: /kno[w]n/, action: 'ignore' }] }",
    { use: { screenshot: 'only-on-failure' } },
  );
  const result = await project.run();
  expectFailuresByTitle(result, 8);
  expect(result.failure('fails: by its afterAll')).toContain('This file left 1 fault unclaimed');
  expect(result.tries('fails: noise')[0].attachments.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['screenshot', 'unclaimed faults']),
  );
  expect(result.stderr).toContain('3 unclaimed faults: 3 failed');
});

test('a retry does not forgive a fault, and counts what it raises again once', async () => {
  const source = spec(`
    test('once', ({ page }, { retry }) => retry || run(page, "console.warn('once')"));${noisy('always', 'always')}
    test('flaky', async ({ page }, { retry }) => { if (retry) return; await run(page, "console.warn('lost')"); throw new Error('flaky'); });
    test.describe(() => {
      test.beforeAll(async ({ browser }, { retry }) => retry || run(await browser.newPage(), "console.warn('hook')"));
      test('after a hook', () => {});
    });`);
  const project = pageProject({ 'a.spec.js': source }, STRICT, { retries: 1 });
  const { tests, failure, output } = await project.run();
  expect(tests, output).toEqual({ once: 'failed', always: 'failed', flaky: 'flaky', 'after a hook': 'failed' });
  expect(failure('once')).toMatch(/does not forgive[\s\S]*warning \(console\): once/);
  expect(outcomesIn(project)).toEqual(['hook failed', 'once failed', 'always failed', 'lost printed']);
});

describe('a baseline counts by file', () => {
  const tests = (count) => spec(Array.from({ length: count }, (_, index) => noisy(`t${index}`)).join(''));
  const OPTIONS = "{ baseline: 'known.json', json: process.env.JSON, rules: [{ match: 'dead', action: 'ignore' }] }";
  const countIn = (project) => Object.values(project.json('known.json').files['a.spec.js'])[0].noise.count;
  const known = (count) =>
    JSON.stringify({ version: 1, files: { 'a.spec.js': { '(unknown)': { noise: { count } } } } });

  const cli = join(packageFolder('expect-faults'), 'dist/esm/src/report/cli.js');
  const merge = (project, args) => exec([cli, 'merge', 'reports', ...args], { cwd: project.root });

  /** Runs two shards, which have to pass, and gives each way of merging them. */
  async function runShards(project, mergeArgs = []) {
    for (const shard of [1, 2]) {
      const env = { JSON: `reports/${shard}.json`, PLAYWRIGHT_BLOB_OUTPUT_FILE: `blobs/${shard}.zip` };
      const { code, output } = await project.run({ args: [`--shard=${shard}/2`, '--reporter=blob'], env });
      expect([code, output]).toEqual([0, expect.not.stringMatching(/stale|rules\[0\]/)]);
    }
    const blobs = (...flags) =>
      project.run({ command: 'merge-reports', args: ['-c', 'playwright.config.mjs', ...flags, 'blobs'] });
    return [await blobs(), await blobs('--reporter', 'dot'), await merge(project, mergeArgs)];
  }

  test('over workers, and as the most of any project', async () => {
    const config = { fullyParallel: true, workers: 2, projects: [{ name: 'one' }, { name: 'two' }] };
    const project = pageProject({ 'a.spec.js': tests(2) }, OPTIONS, config);
    const updated = await project.run({ env: UPDATE });
    expect([updated.code, countIn(project)], updated.output).toEqual([0, 2]);
    expect(updated.stderr).toContain('rules[0], for "dead"');
    const filtered = await project.run({ env: UPDATE, args: ['-g', 't0'] });
    expect([countIn(project), filtered.stderr]).toEqual([2, expect.not.stringContaining('rules[0]')]);

    project.write('a.spec.js', tests(3));
    const grown = await project.run({ args: ['--reporter=dot', '--project=one'] });
    expect([grown.code, unwrapped(grown.stderr)]).toEqual([
      1,
      expect.stringMatching(/allows 2 of this message in a\.spec\.js, and its tests raised 3: noise .*"t2", line 4/),
    ]);
    project.write('a.spec.js', tests(1));
    await project.run({ env: UPDATE });
    expect(countIn(project)).toBe(1);
  });

  test('over shards, by their reports or their blobs', async () => {
    const project = pageProject({ 'a.spec.js': tests(4), 'known.json': known(3) }, OPTIONS, { fullyParallel: true });
    for (const { code, output } of await runShards(project))
      expect([code, output]).toEqual([1, expect.stringMatching(/rules\[0\][\s\S]*its tests raised 4/)]);
    expect([(await merge(project, ['--baseline', 'known.json'])).code, countIn(project)]).toEqual([0, 4]);
  });

  test('with a hook and a setup project that run in every shard', async () => {
    const hook = `test.beforeAll(async ({ browser }) => run(await browser.newPage(), "console.warn('hook')"));`;
    const projects = [
      { name: 'setup', testMatch: 'login.js' },
      { name: 'main', dependencies: ['setup'] },
    ];
    const files = { 'a.spec.js': tests(2) + hook, 'login.js': spec(noisy('logs in')) };
    const project = pageProject(files, OPTIONS, { fullyParallel: true, projects });
    await project.run({ env: UPDATE });
    const written = project.read('known.json');
    for (const { code, output } of await runShards(project, ['--baseline', 'known.json'])) expect(code, output).toBe(0);
    expect(project.read('known.json')).toBe(written);
  });

  test('unless the counts are off', async () => {
    const project = pageProject(
      { 'a.spec.js': tests(2), 'known.json': known(1) },
      "{ baseline: 'known.json', baselineCounts: false }",
    );
    const { code, output } = await project.run();
    expect(code, output).toBe(0);
  });
});

test.each([
  [STRICT, 1],
  ['{}', 0],
])('a file with the plain test is named, and with %s the exit code is %d', async (options, wanted) => {
  const files = {
    'plain.spec.js': "import { test } from '@playwright/test'; test('plain', () => {});",
    'mixed.spec.js': `${IMPORT} import { test as plain } from '@playwright/test'; test('ours', () => {}); plain('theirs', () => {});`,
    'ours.spec.cjs':
      "const { test } = require('expect-faults/playwright'); test('a', () => {}); test.skip('b', () => {});",
  };
  const project = pageProject(files, options);
  const { code, stdout, stderr } = await project.run({ args: ['--reporter=json'] });
  expect([code, JSON.parse(stdout).stats.expected]).toEqual([wanted, 4]);
  expect(stderr).toMatch(/2 test files ran unwatched.*\n +mixed\.spec\.js\n +plain\.spec\.js/);
  expect(existsSync(project.path('faults.json'))).toBe(wanted === 1);
});

test.each([
  ['a.spec.mjs', "import test, * as ours from 'expect-faults/playwright'; import * as theirs from '@playwright/test';"],
  ['a.spec.ts', "import test, * as ours from 'expect-faults/playwright'; import * as theirs from '@playwright/test';"],
  [
    'a.spec.cjs',
    "const ours = require('expect-faults/playwright'), theirs = require('@playwright/test'), test = ours;",
  ],
])("in %s the entry point has all of Playwright's exports", async (name, head) => {
  const source = `${head} test('a', ({ faults }) => {
    const names = ['chromium', 'firefox', 'webkit', 'devices', 'errors', 'request', 'selectors', 'defineConfig', 'mergeTests', 'mergeExpects', '_electron'];
    ours.expect(names.filter((name) => !theirs[name] || ours[name] !== theirs[name])).toEqual([]);
    ours.expect([test === ours.test, typeof ours.expect(faults).toHaveFault]).toEqual([true, 'function']);
  });`;
  expectFailuresByTitle(await pageProject({ [name]: source }).run(), 1);
});

test.each([
  ["test.skip(!process.env.PAY, 'needs the sandbox'); test('pays', () => {});", 0],
  // Earlier releases do not tell where a test is skipped.
  ["test.skip('pays', () => {});", Number(isAtLeast('@playwright/test', 1, 54))],
])('beside a file with only %s an unused rule gives the exit code %d', async (source, wanted) => {
  const files = { 'a.spec.js': `${IMPORT} test('a', () => {});`, 'pay.spec.js': `${IMPORT}\n${source}` };
  const { code, output } = await pageProject(
    files,
    "{ unused: 'fail', rules: [{ match: 'sandbox', action: 'ignore' }] }",
  ).run();
  expect(code, output).toBe(wanted);
});

test.runIf(isInstalled('playwright-too-old'))('an older Playwright is refused', async () => {
  const project = pageProject({ 'a.spec.js': `${IMPORT} test('a', () => {});` });
  for (const name of ['expect-faults', 'playwright-too-old'])
    cpSync(
      packageFolder(name),
      project.path(`node_modules/${name.replace('playwright-too-old', '@playwright/test')}`),
      { recursive: true },
    );
  const { code, output } = await project.run();
  expect([code, unwrapped(output)]).toEqual([
    1,
    expect.stringContaining('needs Playwright 1.44 or later, and this is 1.43'),
  ]);
});

test('only a real .only keeps a rule from being unused', async () => {
  const options = "{ unused: 'fail', rules: [{ match: 'dead', action: 'ignore' }] }";
  const run = (source) => pageProject({ 'a.spec.js': `${IMPORT} ${source} test('b', () => {});` }, options).run();
  expect((await run("test('a', () => void '.only-mobile');")).code).toBe(1);
  expect((await run("test.describe.only('a', () => { test('a', () => {}); });")).code).toBe(0);
});

test.each([
  ["{ oncePer: 'test' }", '', 'A page has no util.deprecate'],
  ["{ unclaimed: 'throw' }", '', "The action 'throw' cannot work"],
  ["{ streams: ['stderr'] }", '', 'A page has no "streams"'],
  ["{ unclaimd: 'fail' }", '', 'Did you mean "unclaimed"?'],
  ['{}', "test.use({ faultOptions: { rules: [{ match: 'x', action: 'throw' }] } });", "The action 'throw' cannot work"],
  [false, "test.use({ faultOptions: { baseline: 'known.json' } });", 'A baseline needs the reporter'],
  ["{}) && ({ reporter: 'dot' }", '', 'The reporter of expect-faults is not part of this run'],
])('the options %s %s are refused', async (options, use, message) => {
  const { code, output } = await pageProject({ 'a.spec.js': `${IMPORT}${use} test('a', () => {});` }, options).run();
  expect([code, unwrapped(output)]).toEqual([1, expect.stringContaining(message)]);
});
