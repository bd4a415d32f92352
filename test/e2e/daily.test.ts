import { describe, expect, test } from 'vitest';
import { RUNNERS } from '../support/project';
import { BASELINE, reportingProject, unwrapped } from '../support/reporting';

const stored = (files) => JSON.stringify({ version: 1, files });
const entries = (file, counts) => ({
  [file]: { [file]: Object.fromEntries(Object.entries(counts).map(([key, count]) => [key, { count }])) },
});

describe.each(RUNNERS)('%s', (runner) => {
  test("baselineCounts: false admits any number, and stale: 'fail' fails only on what is gone", async () => {
    const files = {
      'a.test.js': "test('a', () => { for (let i = 0; i < 28; i++) console.warn('more'); console.warn('fewer'); });",
      [BASELINE]: stored(entries('a.test.js', { more: 5, fewer: 9, gone: 1 })),
    };
    const project = reportingProject(runner, files, {
      setup: `{ baseline: '${BASELINE}', baselineCounts: false }`,
      reporter: { stale: 'fail' },
    });
    const { code, failed, output } = await project.run();
    expect([code, failed, output.match(/\d+ → \d+: \w+/g)], output).toEqual([1, [], ['1 → 0: gone']]);
    expect((await project.update()).code).toBe(0);
    expect(project.baseline()).toEqual(entries('a.test.js', { more: 5, fewer: 9 }));
  });

  test('an update drops a fixed entry beside a test that never ran, and keeps one of a test that runs elsewhere', async () => {
    const fixed = "test('runs', () => { console.warn('stays'); if (process.env.OLD) console.warn('fixed'); });";
    const elsewhere = "() => console.warn('elsewhere')";
    const project = reportingProject(runner, {
      'never.test.js': `${fixed} const off = test.skip; off('off', () => {}); describe.skip('all', () => { test('off', () => {}); });`,
      'ternary.test.js': `${fixed} (process.env.OLD ? test : test.skip)('db', ${elsewhere});`,
      'twins.test.js': `${fixed} test.skip('db', () => {}); if (process.env.OLD) test('db', ${elsewhere}); else test.skip('db', () => {});`,
      'swap.test.js': `for (const on of ['1', undefined]) (on === process.env.OLD ? test : test.skip)('db', () => console.warn(on ? 'there' : 'here'));`,
    });
    await project.update({ env: { OLD: '1' } });
    await project.update();
    expect(project.baseline()).toEqual({
      ...entries('never.test.js', { stays: 1 }),
      ...entries('ternary.test.js', { stays: 1, fixed: 1, elsewhere: 1 }),
      ...entries('swap.test.js', { here: 1, there: 1 }),
      ...entries('twins.test.js', { stays: 1, fixed: 1, elsewhere: 1 }),
    });
    expect(JSON.parse(project.read(BASELINE)).skipped).toEqual({
      'never.test.js': ['all > off', 'off'],
      'twins.test.js': ['db'],
    });
  });

  test('skipped tests of one name keep their numbers in a shuffled run', async () => {
    const project = reportingProject(runner, {
      'a.test.js': `for (const n of [1, 2, 3, 4, 5, 6]) (n === 4 ? test.skip : test)('db', () => console.warn('slow'));`,
    });
    for (const seed of [1, 2]) {
      const args =
        runner === 'jest' ? ['--randomize', `--seed=${seed}`] : ['--sequence.shuffle.tests', `--sequence.seed=${seed}`];
      await project.update({ args });
      expect(JSON.parse(project.read(BASELINE)).skipped).toEqual({ 'a.test.js': ['db (4)'] });
    }
  });

  test('a released baseline keeps its entries beside a skip, and a renamed file is told where its entries are', async () => {
    const kept = "test('runs', () => console.warn('stays')); test.skip('off', () => {});";
    const files = {
      'seen.test.js': kept,
      'unseen.test.js': kept,
      'new.test.js': "test('renamed', () => console.warn('moved'));",
      [BASELINE]: stored({
        ...entries('seen.test.js', { stays: 1 }),
        ...entries('unseen.test.js', { stays: 1, elsewhere: 1 }),
        ...entries('old.test.js', { moved: 1 }),
      }),
    };
    const project = reportingProject(runner, files);
    const { failed, failure } = await project.run();
    expect([failed, unwrapped(failure('renamed'))]).toEqual([
      ['renamed'],
      expect.stringMatching(/under old\.test\.js, which no longer exists.*old name.*EXPECT_FAULTS_BASELINE=update/),
    ]);
    await project.update();
    expect(project.baseline()).toEqual({
      ...entries('seen.test.js', { stays: 1 }),
      ...entries('unseen.test.js', { stays: 1, elsewhere: 1 }),
      ...entries('new.test.js', { moved: 1 }),
    });
    expect(JSON.parse(project.read(BASELINE)).skipped).toEqual({ 'seen.test.js': ['off'] });
  });

  test('entries under a portable message, a console filter or a wrapper go on admitting their faults, unchanged', async () => {
    const known = {
      'a.test.js': {
        'a.test.js': { 'failed: Error: boom': { count: 1 }, 'got { a: { b: 1 } }': { count: 1, reason: 'why' } },
        'after.setup.ts': { filtered: { count: 1 } },
        'logger.js': { logged: { count: 1 } },
      },
    };
    const files = {
      'logger.js': 'export const log = (text) => { console.error(text); };',
      'a.test.js': `import { log } from './logger';
        test('a', () => {
          console.error('failed:', Object.assign(new Error('boom'), { code: 7 }));
          console.error('got %s', { a: { b: 1 } });
          console.warn('filtered');
          log('logged');
        });`,
      [BASELINE]: stored(known),
    };
    const project = reportingProject(runner, files, {
      setup: `{ baseline: '${BASELINE}', wrappers: ['logger.js'] }`,
      after: 'const { warn } = console; console.warn = (...args) => { warn(...args); };',
      reporter: { stale: 'fail', json: 'faults.json' },
    });
    const { code, output } = await project.run();
    expect(code, output).toBe(0);
    expect(new Set(project.report().faults.map(({ location }) => location.file))).toEqual(new Set(['a.test.js']));
    await project.update();
    expect(project.read(BASELINE)).toBe(files[BASELINE]);
  });
});

test("Jest's --projects drops nothing of a project that did not run", async () => {
  const config = (name) =>
    `module.exports = { displayName: '${name}', globals: { FLAVOUR: '${name}' }, setupFilesAfterEnv: ['./faults.js'] };`;
  const both = entries('a.test.js', { 'in new': 1, 'in old': 1 });
  const files = {
    'faults.js': `require('expect-faults/jest').setup({ baseline: '${BASELINE}' });`,
    'a.test.js': "test('runs', () => console.warn('in', FLAVOUR));",
    'old.config.cjs': config('old'),
    'new.config.cjs': config('new'),
    [BASELINE]: stored(both),
  };
  const project = reportingProject('jest', files, {
    config: { projects: ['<rootDir>/old.config.cjs', '<rootDir>/new.config.cjs'] },
  });
  const { output } = await project.update({ args: ['-c', 'jest.config.mjs', '--projects', 'new.config.cjs'] });
  expect([output, project.baseline()]).toEqual([expect.stringContaining('0 dropped'), both]);
});
