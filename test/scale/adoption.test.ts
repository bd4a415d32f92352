import { describe, expect, test } from 'vitest';
import { RUNNERS } from '../support/project';
import { BASELINE, cli, reportingProject } from '../support/reporting';

const numbers = (length) => Array.from({ length }, (_, index) => index);

/** Five tests of five warnings each, on both channels. */
function testFile(file, extra = () => '') {
  const body = (test) => `legacy(${(file + test) % 40}); ${extra(test)}`;
  const tests = numbers(5).map((test) => `test('test ${file}.${test}', () => { ${body(test)} });`);
  return [`import { legacy } from '../legacy';`, ...tests].join('\n');
}

const FILES = {
  'legacy.js': `export function legacy(n) {
    for (let i = 0; i < 3; i++) console.warn('option %d is deprecated', n);
    console.error('cannot load', process.cwd() + '/plugins/' + n);
    process.emitWarning('call ' + n + ' is old', 'DeprecationWarning');
  }`,
  ...Object.fromEntries(numbers(200).map((file) => [`tests/${file}.test.js`, testFile(file)])),
};

describe.each(RUNNERS)('%s', (runner) => {
  test('200 files with 5,000 old warnings turn strict with one update', { timeout: 900_000 }, async () => {
    const config = { maxWorkers: 2, ...(runner === 'vitest' && { pool: 'threads', isolate: false }) };
    const project = reportingProject(runner, FILES, { setup: '{}', config });
    const noisy = await project.run();
    expect([noisy.code, /\S+ unclaimed faults/.exec(noisy.output)?.[0]]).toEqual([0, '5,000 unclaimed faults']);

    project.write(
      'ours.setup.ts',
      `import { setup } from 'expect-faults/${runner}';\nsetup({ baseline: '${BASELINE}' });`,
    );
    const update = await project.update();
    expect([update.code, update.output]).toEqual([0, expect.stringContaining('holds 5,000 faults: 5,000 added')]);
    const frozen = project.read(BASELINE);

    for (const shard of [1, 2]) {
      const { code, output } = await project.run({ args: [`--shard=${shard}/2`] });
      expect(code, output).toBe(0);
      expect(output).not.toMatch(/deprecated|cannot load|is old|Stale/);
      project.write(`shards/${shard}.json`, project.read('faults.json'));
    }
    const merged = await cli(project.root, ['merge', 'shards']);
    expect(merged.output).toBe('Joined 2 reports of 200 test files.\nThe baseline covers 5,000 known faults.\n');

    project.write(
      'tests/77.test.js',
      testFile(77, (test) => (test === 2 ? "console.warn('fresh');" : '')),
    );
    const { code, failed, tests, output } = await project.run();
    expect([code, failed, Object.keys(tests).length]).toEqual([1, ['test 77.2'], 1000]);
    expect(output).toMatch(/1 unclaimed fault: 1 failed\n +1× warning \(console\): fresh/);
    expect(project.read(BASELINE)).toBe(frozen);
  });
});
