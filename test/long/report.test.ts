import { cpSync, existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { RUNNERS, sample } from '../support/project';
import { BASELINE, cli, reportingProject, UPDATE, unwrapped } from '../support/reporting';

const PLAIN = { setup: '{}' };
const NOISY = {
  'lib.ts': "export const often = () => { console.warn('often'); };",
  'a.test.ts': sample(` import { often } from './lib';
    test('rare', () => { console.error('rare'); });
    describe('group', () => { for (const n of [1, 2, 3, 4]) test('t' + n, () => { often(); if (n === 2) often(); }); });`),
  'b.test.ts': sample("test('claims', () => expect(() => console.warn('asserted')).toEmitWarning());"),
};

describe.each(RUNNERS)('%s', (runner) => {
  test('the summary groups the unclaimed faults, most frequent first', async () => {
    const project = reportingProject(runner, NOISY, PLAIN);
    const { code, raw } = await project.run({ env: { FORCE_COLOR: '1' } });
    expect(code).toBe(0);
    expect(raw).toContain(`6 unclaimed faults: 6 printed
  5× warning (console): often
      lib.ts:1:38, from your code, printed
      in a.test.ts > group > t2 (2)
      in a.test.ts > group > t1
      in a.test.ts > group > t3
      … and 1 other
  1× error (console): rare
      a.test.ts:2:34, from your code, printed
      in a.test.ts > rare
`);
    const coloured = await project.run({ env: { NO_COLOR: '', FORCE_COLOR: '1' } });
    expect(coloured.raw).toContain('\u001b[33m5× warning (console):\u001b[39m often');
    const quiet = await project.run({ args: ['b.test'] });
    expect([quiet.code, quiet.output]).toEqual([
      0,
      expect.not.stringMatching(/unclaimed|baseline|expect-faults could/),
    ]);
  });

  test('the JSON report has every fault with its outcome, as plain data', async () => {
    const source = sample(`
      console.warn('at import');
      test('all', async () => {
        const cycle = { big: 1n, list: [1, new Map([[1, 2]])] };
        cycle.self = cycle;
        const cause = Object.assign(new TypeError('middle', { cause: 'the root' }), { code: 'B' });
        record(Object.assign(new AggregateError([new Error('one')], 'outer', { cause }), { code: 'A', context: cycle }));
        expect(() => console.warn('claimed', 'x'.repeat(5000))).toEmitWarning();
        silence(() => console.warn('silenced'));
        for (const text of ['ignored', 'printed', 'known']) console.warn(text);
        setTimeout(() => console.warn('printed late'), 20);
      });
      test('next', () => sleep(100));`);
    const known = { 'a.test.ts': { 'a.test.ts': { known: { count: 1 }, 'at import': { count: 1 } } } };
    const files = { 'a.test.ts': source, [BASELINE]: JSON.stringify({ version: 1, files: known }) };
    const rules = "[{ match: 'ignored', action: 'ignore', reason: 'why' }, { match: 'printed', action: 'print' }]";
    const project = reportingProject(runner, files, { setup: `{ baseline: '${BASELINE}', rules: ${rules} }` });
    const start = Date.now();
    await project.run();

    const { version, root, faults, testFiles } = project.report();
    expect([version, root]).toEqual([1, project.root]);
    expect(faults.map(({ message, outcome, test, late }) => [message.slice(0, 12), outcome, test, late])).toEqual([
      ['outer', 'failed', 'all', false],
      ['claimed xxxx', 'claimed', 'all', false],
      ['silenced', 'silenced', 'all', false],
      ['ignored', 'ignored', 'all', false],
      ['printed', 'printed', 'all', false],
      ['known', 'baselined', 'all', false],
      ['at import', 'baselined', undefined, false],
      ['printed late', 'printed', 'all', true],
    ]);
    expect(faults[0]).toMatchObject({
      testFile: 'a.test.ts',
      level: 'error',
      channel: 'custom',
      name: 'AggregateError',
      code: 'A',
      origin: 'self',
      location: { file: 'a.test.ts', line: 7 },
      stack: [{ file: 'a.test.ts', line: 7, kind: 'project' }],
      cause: { name: 'TypeError', code: 'B', message: 'middle', stack: [{ line: 6 }], cause: { message: 'the root' } },
      suppressed: [{ message: 'one' }],
      context: { big: '1n', list: [1, 'Map(1) { 1 => 2 }'], self: '[Circular]' },
    });
    expect(faults[0].time).toBeGreaterThan(start);
    expect([faults[1].args[1].slice(-25), faults[3].reason]).toEqual(['… (4,000 more characters)', 'why']);
    expect(testFiles).toMatchObject([{ path: 'a.test.ts', complete: false, baseline: BASELINE, omitted: {} }]);
  });

  test("a user's text cannot steer the terminal", async () => {
    const source = sample("test('a\\u001b[2Jb', () => console.warn('x\\u001bcy\\rz\\u0007'));");
    const { raw } = await reportingProject(runner, { 'a.test.ts': source }, PLAIN).run();
    expect(raw).toMatch(/1× warning \(console\): x\\u001bcy\\u000dz\\u0007\n.*\n +in a\.test\.ts > a\\u001b\[2Jb\n/);
  });

  test('onReport is awaited; an outlet that fails fails the run, and the others still get the report', async () => {
    const project = reportingProject(runner, NOISY, {
      ...PLAIN,
      reporter: { onReport: 'HOOK', json: 'lib.ts/no.json', html: 'out/faults.html' },
    });
    const hook = `async (report) => {
      await new Promise((resolve) => setTimeout(resolve, 50));
      console.log('sent', report.faults.length);
      throw new Error('the server is down');
    }`;
    const config = `${runner}.config.mjs`;
    project.write(config, project.read(config).replace('"HOOK"', hook));
    const { code, output, failed } = await project.run({ args: ['--maxWorkers=2'] });
    expect([code, failed, existsSync(project.path('out/faults.html'))]).toEqual([1, [], true]);
    for (const text of [
      'sent 7',
      'could not write lib.ts/no.json',
      'could not finish onReport.\nthe server is down',
      '6 unclaimed',
    ]) {
      expect(output).toContain(text);
    }
  });

  test('a group and a line of a stream reach the summary, the JSON and the page, and outlast a merge', async () => {
    const source = `test('a', () => {
      console.group('import'); console.warn('no header'); console.groupEnd();
      process.stderr.write('disk is slow\\n');
    });`;
    const project = reportingProject(runner, { 'a.test.ts': source }, { setup: "{ streams: ['stderr'] }" });
    const { output } = await project.run();
    expect(output.slice(output.indexOf('2 unclaimed faults'))).toMatch(/in the group import/);
    await cli(project.root, ['merge', 'faults.json', '--json', 'all.json', '--html', 'all.html']);
    expect(project.report('all.json').faults.map(({ channel, message, group }) => [channel, message, group])).toEqual([
      ['console', 'no header', ['import']],
      ['stream', 'disk is slow', undefined],
    ]);
    expect(project.read('all.html')).toMatch(/"group":\["import"\]/);
  });

  test('a bad option of the reporter is named', async () => {
    const { code, output } = await reportingProject(runner, NOISY, { reporter: { htm: 'a.html' } }).run();
    expect([code, unwrapped(output)]).toEqual([
      1,
      expect.stringContaining('Unknown key "htm". Solution: Did you mean "html"?'),
    ]);
  });
});

test("Vitest's --merge-reports gives the whole report, and can update the baseline", async () => {
  const project = reportingProject('vitest', NOISY, { setup: `{ baseline: '${BASELINE}', unclaimed: 'print' }` });
  for (const shard of [1, 2]) await project.run({ args: [`--shard=${shard}/2`, '--reporter=blob'] });
  const { code, output } = await project.run({ args: ['--merge-reports'], env: UPDATE });
  expect([code, output]).toEqual([0, expect.stringContaining('6 unclaimed faults')]);
  expect(project.report().faults.map((fault) => fault.outcome)).toEqual([...Array(6).fill('printed'), 'claimed']);
  expect(project.baseline()).toEqual({
    'a.test.ts': { 'a.test.ts': { rare: { count: 1 } }, 'lib.ts': { often: { count: 5 } } },
  });
});

test('merge joins the reports of both runners, from the packages of a workspace', async () => {
  const [home, other] = RUNNERS.map((runner) => reportingProject(runner, NOISY, PLAIN));
  await Promise.all([home.run(), other.run()]);
  const root = `${home.root}/packages/other`;
  cpSync(other.root, root, { recursive: true });
  home.write('other.json', JSON.stringify({ ...other.report(), root }));

  const args = ['merge', 'faults.json', 'other.json', 'faults.json', '--json', 'all.json', '--html', 'all.html'];
  const { code, output } = await cli(home.root, args);
  expect([code, output]).toEqual([0, expect.stringContaining('12 unclaimed faults')]);
  expect(new Set(home.report('all.json').faults.map((fault) => fault.location.file))).toEqual(
    new Set(['a.test.ts', 'lib.ts', 'b.test.ts'].flatMap((file) => [file, `packages/other/${file}`])),
  );
  expect(home.read('all.html')).toContain('export const often');
});
