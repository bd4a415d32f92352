import { cpSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createProject, packageFolder, RUNNERS, timesPrinted } from '../support/project';
import { BASELINE, reportingProject, summaryIn, unwrapped } from '../support/reporting';

const STRICT = { setup: "{ unclaimed: 'fail' }" };

describe.each(RUNNERS)('the same fault in %s', (runner) => {
  test('a line that warns a hundred times reads once, with its count, and leaves room for the others', async () => {
    const source = `const row = (id) => console.warn('row', id, 'has no price');
      const old = () => console.warn('old' + ' style');
      test('rows', () => {
        for (let id = 0; id < 100; id++) [row(id), old()];
        console.error('the other' + ' problem');
      });`;
    const { failure, output } = await reportingProject(runner, { 'a.test.js': source }, STRICT).run();
    const summary = summaryIn(output);
    for (const text of [failure('rows'), summary]) {
      expect([timesPrinted(text, 'old style'), timesPrinted(text, 'the other problem')], text).toEqual([1, 1]);
      expect(timesPrinted(text, 'has no price'), text).toBeLessThanOrEqual(3);
      expect(text.match(/100×|×100/g), text).toHaveLength(2);
    }
  });

  test('one message from two lines is two items', async () => {
    const source = `test('two', () => {
      console.warn('no' + ' price');
      console.warn('no' + ' price');
    });`;
    const { failure, output } = await reportingProject(runner, { 'a.test.js': source }, STRICT).run();
    for (const text of [failure('two'), summaryIn(output)])
      expect(text).toMatch(/no price[\s\S]*a\.test\.js:2[\s\S]*no price[\s\S]*a\.test\.js:3/);
  });

  test('a baseline from Windows holds on Linux, and admits no other path', async () => {
    const source = (file) => `test('paths', () => console.warn('skipping data/old/${file}'));`;
    const entries = { 'a.test.js': { 'a.test.js': { 'skipping data\\old\\x.json': { count: 1 } } } };
    const files = { 'a.test.js': source('x.json'), [BASELINE]: JSON.stringify({ version: 1, files: entries }) };
    const project = reportingProject(runner, files);
    expect((await project.run()).tests).toEqual({ paths: 'passed' });
    project.write('a.test.js', source('y.json'));
    expect((await project.run()).tests).toEqual({ paths: 'failed' });
  });

  test.each(['update', 'add'])(
    'one %s makes a run green where older entries are longer than new ones',
    async (mode) => {
      const source = `const load = (url) => console.error(Object.assign(new Error('Refused'), { url }));
      for (const url of ['/a', '/b', '/new']) test(url, () => load(url));`;
      const old = Object.fromEntries(['/a', '/b'].map((url) => [`Error: Refused {\n  url: '${url}'\n}`, { count: 1 }]));
      const stored = JSON.stringify({ version: 1, files: { 'a.test.js': { 'a.test.js': old } } });
      const project = reportingProject(runner, { 'a.test.js': source, [BASELINE]: stored });
      expect((await project.run()).failed).toEqual(['/new']);
      await project.update({ env: { EXPECT_FAULTS_BASELINE: mode } });
      const { code, output } = await project.run();
      expect(code, output).toBe(0);
      expect(Object.values(project.baseline()['a.test.js']['a.test.js'])).toEqual(Array(3).fill({ count: 1 }));
    },
  );

  test('a failure says that a once-only warning may have moved, where tests are filtered', async () => {
    const source = `let told;
      const legacy = () => { told ??= [console.warn('going away')]; };
      test('takes it', () => expect(legacy).toEmitWarning('going away'));
      test('comes later', () => legacy());
      if (process.env.MORE) test('is new', () => console.warn('new'));`;
    const project = reportingProject(runner, { 'a.test.js': source, [BASELINE]: '{ "version": 1, "files": {} }' });
    const [filtered, whole] = [await project.run({ args: ['-t', 'later'] }), await project.run({ env: { MORE: '1' } })];
    expect(unwrapped(filtered.failure('comes later'))).toContain('A warning that comes only once may have moved here');
    expect([whole.failed, whole.failure('is new').includes('moved')]).toEqual([['is new'], false]);
  });
});

test("an entry for Jest's warning with a code frame holds across a comment", async () => {
  const source = "test('timers', () => {\n  jest.runAllTimers();\n});";
  const project = reportingProject('jest', { 'a.test.js': source });
  await project.update();
  expect(project.read(BASELINE)).toContain('advance timers');
  project.write('a.test.js', `// a comment\n\n${source}`);
  expect((await project.run()).tests).toEqual({ timers: 'passed' });
});

test('a failure names the test file from which a once-only warning may have moved', async () => {
  const use = "import { legacy } from './legacy.js'; test('uses it', () => legacy());";
  const entries = { 'a.test.js': { 'legacy.js': { 'going away': { count: 1 } } } };
  const files = {
    'legacy.js': "let told; export const legacy = () => { told ??= [console.warn('going away')]; };",
    'a.test.js': use,
    'b.test.js': use,
    [BASELINE]: JSON.stringify({ version: 1, files: entries }),
  };
  const project = reportingProject('vitest', files, { config: { isolate: false } });
  const { failure } = await project.run({ args: ['b.test.js'] });
  expect(unwrapped(failure('uses it'))).toContain('It has one under a.test.js, and test files share their modules');
});

// On Windows, a small drive letter in the command makes Node load a second copy in the same way.
test('tests that use globals pass where `vitest` resolves to another copy than the one that runs', async () => {
  const source = `test('passes', () => expect(() => console.warn('old')).toEmitWarning('old'));
    test('fails', () => console.warn('new'));`;
  const project = createProject('vitest', { 'a.test.js': source }, STRICT);
  const modules = dirname(packageFolder('vitest'));
  for (const name of ['vitest', '@vitest'])
    cpSync(join(modules, name), project.path(`copies/${name}`), { recursive: true });
  for (const part of ['package.json', 'dist'])
    cpSync(join(packageFolder('expect-faults'), part), project.path(`copies/expect-faults/${part}`), {
      recursive: true,
    });
  renameSync(project.path('copies'), project.path('node_modules'));
  const { tests, output } = await project.run();
  expect(tests, output).toEqual({ passes: 'passed', fails: 'failed' });
});
