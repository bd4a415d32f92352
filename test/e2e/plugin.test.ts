import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { pluginProject } from '../support/plugin';
import { createProject, exec, RUNNERS, runSample, sample } from '../support/project';
import { BASELINE, UPDATE, unwrapped } from '../support/reporting';

test('it comes first, takes the options of setup and of the reporter, and setup() overrides it key by key', async () => {
  const files = {
    'first.js': "console.warn('from the first setup file');",
    'a.test.js': "test('fails', () => console.warn('new')); test('ignored', () => console.warn('noise 7'));",
    'b.test.js': `import { setup } from 'expect-faults/vitest'; setup({ unclaimed: 'print' });
      test('printed', () => console.warn('new')); test('still ignored', () => console.warn('noise 8'));`,
  };
  const options =
    "{ unclaimed: 'fail', limit: Infinity, json: 'faults.json', rules: [{ match: /^NOISE \\d|first setup/i, action: 'ignore' }] }";
  const listed =
    "setupFiles: ['./first.js', 'expect-faults/vitest/setup'], reporters: ['default', 'expect-faults/vitest/reporter', ['json', { outputFile: 'results.json' }]]";
  const project = pluginProject(options, files, listed);
  const { failed, output } = await project.run();
  expect([failed, output.match(/\d unclaimed faults.*/g)], output).toEqual([
    ['fails'],
    ['2 unclaimed faults: 1 failed, 1 printed'],
  ]);
  expect(JSON.parse(project.read('faults.json')).faults.filter(({ outcome }) => outcome === 'ignored').length).toBe(4);

  const relaxed = await project.run({ args: ['--reporter=dot'], env: { EXPECT_FAULTS_UNCLAIMED: 'print' } });
  expect([relaxed.code, relaxed.output]).toEqual([0, expect.stringContaining('2 unclaimed faults: 2 printed')]);
});

test('it knows the real switches, however they are given', async () => {
  const project = pluginProject('', {
    'a.test.js': "test('leaks', () => { Promise.reject(new Error('leak')); });",
    'run.mjs': `import { startVitest } from 'vitest/node';
      await (await startVitest('test', [], { watch: false, ['dangerously' + 'IgnoreUnhandledErrors']: true })).close();`,
  });
  const ignoring = await exec(['run.mjs'], { cwd: project.root });
  expect([ignoring.code, ignoring.output]).toEqual([0, expect.stringContaining('Error: leak')]);
  project.write('vitest.config.mjs', `${project.read('vitest.config.mjs')}\n// onUnhandledError is not set.`);
  const { failed, failure } = await project.run();
  expect([failed, failure('leaks')]).toEqual([['leaks'], expect.not.stringContaining('vitest/plugin')]);
});

test('without it, the failure for an unhandled error names it', async () => {
  const { failure } = await runSample('vitest', "test('leaks', () => { Promise.reject(new Error('leak')); });");
  expect(failure('leaks')).toContain("add the plugin from 'expect-faults/vitest/plugin'");
});

test.each([
  ['inline', "['old', 'new'].map((name) => ({ test: { name, globals: true, env: { FLAVOUR: name } } }))"],
  ['extending', "['old', 'new'].map((name) => ({ extends: true, test: { name, env: { FLAVOUR: name } } }))"],
  ['given by a glob', "['vitest.*.config.mjs']"],
])(
  'at the root it serves projects that are %s, and an update drops nothing of one that did not run',
  async (_, projects) => {
    const own = (name) => `export default { test: { name: '${name}', globals: true, env: { FLAVOUR: '${name}' } } };`;
    const files = {
      'a.test.js': "test('runs', () => console.warn('in', process.env.FLAVOUR));",
      'vitest.old.config.mjs': own('old'),
      'vitest.new.config.mjs': own('new'),
    };
    const project = pluginProject(`{ baseline: '${BASELINE}', html: 'faults.html' }`, files, `projects: ${projects}`);
    const both = { 'a.test.js': { 'a.test.js': { 'in new': { count: 1 }, 'in old': { count: 1 } } } };
    for (const args of [['--reporter=dot'], ['--project=new', '--reporter=blob'], ['--merge-reports']]) {
      const { code, output } = await project.run({ args, env: UPDATE });
      expect([code, JSON.parse(project.read(BASELINE)).files, output.match(/holds 2 faults/g)?.length], output).toEqual(
        [0, both, 1],
      );
    }
    expect(existsSync(project.path('faults.html'))).toBe(true);
  },
);

test('an option that cannot reach a worker points to setup(), also from a CommonJS config', async () => {
  const { root } = createProject('vitest', {
    'check.cjs': `const { expectFaults } = require('expect-faults/vitest/plugin');
      for (const options of [{ rules: [{ match: { where: () => true }, action: 'fail' }] }, { rules: [{ match: TypeError, action: 'fail' }] }, { htlm: 'a' }, { stale: true }]) {
        try { expectFaults(options); } catch (error) { console.log(error.message); }
      }`,
  });
  const output = unwrapped((await exec(['check.cjs'], { cwd: root })).output);
  expect(output).toMatch(
    /rules\[0\]\.match\.where is a function or a class, which cannot reach a test worker\. Solution: Pass that option to setup\(\)/,
  );
  for (const text of ['rules[0].match is a function or a class', 'Did you mean "html"?', '"stale" is true'])
    expect(output).toContain(text);
});

test('the setup line also loads by require.resolve', async () => {
  const config = `import { createRequire } from 'node:module';
    export default { server: { fs: { strict: false } }, test: { globals: true, isolate: false, fileParallelism: false, setupFiles: [createRequire(import.meta.url).resolve('expect-faults/vitest/setup')] } };`;
  const source = sample("test('a', () => { console.warn('w'); expect(faults).toHaveWarning('w'); });");
  const { code, output } = await createProject('vitest', {
    'a.test.js': source,
    'b.test.js': source,
    'vitest.config.mjs': config,
  }).run();
  expect(code, output).toBe(0);
});

describe.each(RUNNERS)('%s', (runner) => {
  test('the setup line never replaces options, and EXPECT_FAULTS_UNCLAIMED overrides them', async () => {
    const options = { setup: "{ unclaimed: 'fail' }", after: `import 'expect-faults/${runner}/setup';` };
    const project = createProject(runner, { 'a.test.js': "test('warns', () => console.warn('w'));" }, options);
    const runs = [];
    for (const value of ['', 'ignore', 'strict'])
      runs.push(await project.run({ env: { EXPECT_FAULTS_UNCLAIMED: value } }));
    expect(runs.map(({ code, failed }) => [code, failed])).toEqual([
      [1, ['warns']],
      [0, []],
      [1, []],
    ]);
    expect(runs[2].output).toContain('EXPECT_FAULTS_UNCLAIMED is "strict"');
  });
});
