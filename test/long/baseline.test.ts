import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createProject, RUNNERS, sample } from '../support/project';
import { BASELINE, cli, reportingProject, UPDATE, unwrapped } from '../support/reporting';

const LIB = "export const warn = (...args) => { console.warn(...args); };\nexport const here = 'unused';";
const suite = (source) => sample(` import { warn } from './lib';\n${source}`);
const FILES = {
  'lib.ts': LIB,
  'a.test.ts': suite("test('a1', () => { warn('old'); warn('old'); });\ntest('a2', () => warn('older'));"),
  'b.test.ts': suite("console.error('at import');\ntest('b1', () => warn('old'));\ntest.todo('later');"),
};
const ENTRIES = {
  'a.test.ts': { 'lib.ts': { old: { count: 2 }, older: { count: 1 } } },
  'b.test.ts': { 'b.test.ts': { 'at import': { count: 1 } }, 'lib.ts': { old: { count: 1 } } },
};
const stored = (files) => JSON.stringify({ version: 1, files });

describe.each(RUNNERS)('%s', (runner) => {
  test('released entries, which end where a stack began, go on admitting their faults', async () => {
    const source = sample(`
      const stack = (frames) => 'Error: timeout' + '\\n    at load (/app/load.js:1:2)'.repeat(frames);
      const made = (frames) => Object.assign(new Error('timeout'), { stack: stack(frames) });
      test('logs', () => {
        console.error(made(2), 'while saving');
        console.error('first', made(2), { id: 1 });
        console.error('second', made(1), 'on one frame');
        console.error('third %s, retrying', stack(2));
        console.warn('fourth ' + stack(2) + ' in one text');
        process.emitWarning('fifth ' + stack(2) + ' in a warning');
        record('sixth ' + stack(2) + ' in a record');
      });`);
    const keys = [
      ...['', 'first ', 'third ', 'fourth ', 'fifth ', 'sixth '].map((head) => `${head}Error: timeout`),
      'second Error: timeout\n    at load (/app/load.js) on one frame',
    ];
    const released = { 'a.test.ts': { 'a.test.ts': Object.fromEntries(keys.map((key) => [key, { count: 1 }])) } };
    const project = reportingProject(runner, { 'a.test.ts': source, [BASELINE]: stored(released) });
    const { code, output } = await project.run();
    expect([code, output]).toEqual([0, expect.stringContaining('covers 7 known faults')]);
    await project.update();
    expect(project.baseline()).toEqual(released);

    rmSync(project.path(BASELINE));
    await project.update();
    expect(project.baseline()['a.test.ts']['a.test.ts']).toHaveProperty(['Error: timeout while saving']);
  });

  test('one update freezes what exists; then a new fault or a higher count fails', async () => {
    const project = reportingProject(runner, FILES);
    const before = await project.run();
    expect([before.code, before.failed.sort()]).toEqual([1, ['a1', 'a2', 'b1']]);
    expect(before.failure('a1')).toMatch(
      /faults\.baseline\.json does not exist yet[\s\S]*EXPECT_FAULTS_BASELINE=update/,
    );
    expect(existsSync(project.path(BASELINE))).toBe(false);

    const update = await project.update();
    expect([update.code, update.output]).toEqual([0, expect.stringContaining('holds 5 faults: 5 added, 0 dropped')]);
    expect(project.read(BASELINE)).toBe(
      `${JSON.stringify({ version: 1, files: ENTRIES }, null, 2).replace(/\{\s+("count": \d)\s+\}/g, '{ $1 }')}\n`,
    );

    const green = await project.run();
    expect([green.code, green.output.match(/\bold(er)?$/m)]).toEqual([0, null]);
    expect(green.output).toContain('The baseline covers 5 known faults.');

    project.write(
      'a.test.ts',
      `${FILES['a.test.ts']}
      test('more', () => warn('old'));
      test('new', () => warn('brand new'));
      test('from elsewhere', () => console.warn('older'));
      test('claimed', () => expect(() => warn('old')).toEmitWarning());`,
    );
    const { failed, failure } = await project.run();
    expect(failed).toEqual(['more', 'new', 'from elsewhere']);
    expect(failure('more')).toContain('allows 2 of this message in this test file, and there are more now');
    expect(failure('new')).toContain('has no entry for this message');
    expect(failure('new').split('brand new')).toHaveLength(2);
  });

  test('entries that no longer occur are listed, and dropped by the next update', async () => {
    const project = reportingProject(runner, { ...FILES, [BASELINE]: stored(ENTRIES) });
    project.write('a.test.ts', suite("test('a1', () => warn('old'));\ntest.todo('a2');"));
    rmSync(project.path('b.test.ts'));
    const { code, output } = await project.run();
    expect(code).toBe(0);
    expect(output).toMatch(/Stale in the baseline.*\n +2 → 1: old\n +a\.test\.ts, from lib\.ts\n +1 → 0: older\n/);
    expect(project.report().stale.map(({ testFile, seen }) => [testFile, seen])).toEqual([
      ['a.test.ts', 1],
      ['a.test.ts', 0],
      ['b.test.ts', 0],
      ['b.test.ts', 0],
    ]);
    expect(project.baseline()).toEqual(ENTRIES);

    const update = await project.update();
    expect(update.output).toContain('0 added, 4 dropped');
    expect(update.output).not.toContain('Stale');
    expect(project.baseline()).toEqual({ 'a.test.ts': { 'lib.ts': { old: { count: 1 } } } });
  });

  test('an update after one file, one test, one shard or a failure keeps the other entries and the reasons', async () => {
    const entries = structuredClone(ENTRIES);
    entries['a.test.ts']['lib.ts'].old.reason = 'goes with version 3';
    entries['b.test.ts']['lib.ts'].old.reason = 'same';
    const project = reportingProject(runner, { ...FILES, [BASELINE]: stored(entries) });
    for (const args of [['a.test'], ['-t', 'a1'], ['--shard=1/2'], ['--shard=2/2']]) {
      const { code, output } = await project.update({ args });
      expect([code, project.baseline()], output).toEqual([0, entries]);
      expect(output).not.toContain('Stale');
    }
    expect(project.report().faults.filter((fault) => fault.message === 'old')[0].reason).toMatch(/version 3|same/);

    project.write(
      'a.test.ts',
      suite("test('a1', () => { warn('new'); throw new Error('early'); });\ntest('a2', () => {});"),
    );
    project.write('b.test.ts', "throw new Error('at import');");
    const { code, output } = await project.update();
    entries['a.test.ts']['lib.ts'].new = { count: 1 };
    expect([code, project.baseline()]).toEqual([1, entries]);
    expect(output).toMatch(/It keeps \d that did not occur/);
  });

  test('an update that is killed leaves the baseline as it was', async () => {
    const kill = `test('kill', async () => {
      process.kill(${runner === 'jest' ? 'process.pid' : 'process.ppid'}, 'SIGKILL');
      process.kill(process.pid, 'SIGKILL');
    });`;
    const project = reportingProject(runner, { ...FILES, 'a.test.ts': sample(kill), [BASELINE]: stored(ENTRIES) });
    const { code } = await project.update({ args: runner === 'jest' ? ['-i'] : [], env: { TMPDIR: project.root } });
    expect([code, project.read(BASELINE)]).toEqual(['SIGKILL', stored(ENTRIES)]);
    expect(readdirSync(project.root).filter((name) => name.startsWith(BASELINE))).toEqual([BASELINE]);
  });

  test('it still matches when lines move, in another folder, and saved as on Windows', async () => {
    const source = suite(`test('paths', () => {
      warn('cannot read ' + process.cwd() + '/data/x.json, at ' + new Error().stack.split('\\n')[1].match(/\\/.*\\d/)[0]);
      warn('listening on port ' + process.pid);
    });`);
    const options = {
      setup: `{ baseline: 'test/${BASELINE}', normalize: [(text) => text.replace(/port \\d+/, 'port N')] }`,
    };
    const first = reportingProject(runner, { 'lib.ts': LIB, 'a.test.ts': source }, options);
    await first.update();
    const text = first.read(`test/${BASELINE}`);
    expect(JSON.parse(text).files).toEqual({
      '../a.test.ts': {
        '../lib.ts': { 'cannot read data/x.json, at a.test.ts': { count: 1 }, 'listening on port N': { count: 1 } },
      },
    });

    const saved = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    const moved = { 'lib.ts': `\n\n${LIB}`, 'a.test.ts': `\n\n\n${source}`, [`test/${BASELINE}`]: saved };
    const { code, output } = await createProject(runner, moved, options).run();
    expect(code, output).toBe(0);
  });

  test('a retry gets the allowance of its first try back, and throw spares what the baseline covers', async () => {
    const source = suite(`${runner === 'jest' ? 'jest.retryTimes(1);' : ''}
      let tries = 0;
      test('flaky', () => { warn('old'); expect(++tries).toBe(2); });
      test('claims later', () => { warn('asserted'); expect(faults).toHaveWarning('asserted'); });`);
    const options = {
      setup: `{ baseline: '${BASELINE}', unclaimed: 'throw' }`,
      config: runner === 'jest' ? {} : { retry: 1 },
    };
    const project = reportingProject(runner, { 'lib.ts': LIB, 'a.test.ts': source }, options);
    await project.update();
    expect(project.baseline()).toEqual({ 'a.test.ts': { 'lib.ts': { asserted: { count: 1 }, old: { count: 1 } } } });
    project.write('a.test.ts', `${source}\ntest('new', () => warn('new'));`);
    const { failed, failure } = await project.run();
    expect([failed, failure('new')]).toEqual([['new'], expect.stringContaining('FaultError')]);
  });

  test("Node's once-only warnings may move to another file that shares the process", async () => {
    const source = "test('a', () => { Buffer(1); });";
    const config = runner === 'jest' ? {} : { isolate: false };
    const env = { NODE_PENDING_DEPRECATION: '1' };
    const project = reportingProject(runner, { 'a.test.js': source, 'b.test.js': source }, { config });
    const unknown = await project.run({ args: ['b.test'], env });
    await project.update({ args: ['a.test'], env });
    const moved = await project.run({ args: ['b.test'], env });
    expect([unknown.code, Object.keys(project.baseline()), moved.code]).toEqual([1, ['a.test.js'], 0]);
  });

  test('it works in a DOM with mocked files and timers, and with the reporter named on the command line', async () => {
    const source = sample(`import fs from 'node:fs';
      ${runner === 'jest' ? 'jest' : 'vi'}.mock('fs');
      test('a', () => { mocker.useFakeTimers(); mocker.spyOn(fs, 'writeFileSync').mockImplementation(() => {}); console.warn('w'); });`);
    const config = runner === 'jest' ? { testEnvironment: 'jsdom' } : { environment: 'jsdom', pool: 'vmThreads' };
    const project = createProject(runner, { 'a.test.ts': source }, { setup: `{ baseline: '${BASELINE}' }`, config });
    const flag = runner === 'jest' ? '--reporters' : '--reporter';
    const update = await project.run({
      args: [`${flag}=default`, `${flag}=expect-faults/${runner}/reporter`],
      env: UPDATE,
    });
    expect([update.code, update.output]).toEqual([0, expect.stringContaining('holds 1 fault: 1 added')]);
    expect((await project.run()).tests).toEqual({ a: 'passed' });
  });

  test('unhandled errors and what a rule ignores or prints stay out of it', async () => {
    const source = sample(`
      test('rules', () => { for (const text of ['ignored', 'printed', 'banned']) console.warn(text); });
      test('fatal', () => { Promise.reject(new Error('leak')); });`);
    const rules =
      "[['ignored', 'ignore'], ['printed', 'print'], ['banned', 'fail']].map(([match, action]) => ({ match, action }))";
    const project = reportingProject(
      runner,
      { 'a.test.ts': source },
      { setup: `{ baseline: '${BASELINE}', rules: ${rules} }` },
    );
    const { failed } = await project.update();
    expect([failed, project.baseline()]).toEqual([
      ['fatal'],
      { 'a.test.ts': { 'a.test.ts': { banned: { count: 1 } } } },
    ]);
  });

  test('a file with merge markers fails the run by name, and is not overwritten', async () => {
    const text = `{\n<<<<<<< HEAD\n"version": 1\n=======\n>>>>>>> other\n}`;
    const project = reportingProject(runner, { ...FILES, [BASELINE]: text });
    const { code, output } = await project.update();
    expect([code, project.read(BASELINE)]).toEqual([1, text]);
    expect(unwrapped(output)).toContain(`${BASELINE} Problem: It has merge markers, from line 2.`);
  });

  test('an update says so when the reporter, the baseline option or the setup line is missing', async () => {
    const noReporter = createProject(runner, FILES, { setup: `{ baseline: '${BASELINE}' }` });
    const runs = [
      [noReporter, UPDATE, `'expect-faults/${runner}/reporter'`],
      [noReporter, { EXPECT_FAULTS_BASELINE: '1' }, 'EXPECT_FAULTS_BASELINE is "1"'],
      [reportingProject(runner, FILES, { setup: '{}' }), UPDATE, 'no test file has a baseline'],
      [reportingProject(runner, FILES, { setup: false }), UPDATE, 'Add the setup line'],
    ];
    for (const [project, env, text] of runs) {
      const { code, output } = await project.run({ env });
      expect([code, unwrapped(output), existsSync(project.path(BASELINE))]).toEqual([
        1,
        expect.stringContaining(text),
        false,
      ]);
    }
  });

  test('a run of one project does not drop what another project raises in the same file', async () => {
    const source = suite("test('a', () => warn('in', globalThis.FLAVOUR));");
    const files = { 'lib.ts': LIB, 'a.test.ts': source };
    const projects = ['x', 'y'].map((name) => {
      files[`${name}.js`] = `globalThis.FLAVOUR = '${name}';`;
      const setupFiles = ['./ours.setup.ts', `./${name}.js`];
      const transform = {
        '\\.ts$': [
          'babel-jest',
          { presets: ['@babel/preset-typescript'], plugins: ['@babel/plugin-transform-modules-commonjs'] },
        ],
      };
      return runner === 'jest'
        ? { displayName: name, setupFilesAfterEnv: setupFiles, transform }
        : { test: { name, globals: true, setupFiles } };
    });
    const project = reportingProject(runner, files, { config: { projects } });
    const both = { 'a.test.ts': { 'lib.ts': { 'in x': { count: 1 }, 'in y': { count: 1 } } } };
    for (const args of [[], [runner === 'jest' ? '--selectProjects=x' : '--project=x'], ['--shard=1/2']]) {
      const { code, output } = await project.update({ args });
      expect([code, project.baseline()], output).toEqual([0, both]);
    }
  });

  test('the reports of shards from other folders make one baseline', async () => {
    const shards = [1, 2].map(() => reportingProject(runner, FILES, { setup: '{}' }));
    await Promise.all(shards.map((shard, index) => shard.run({ args: [`--shard=${index + 1}/2`] })));
    const home = reportingProject(runner, FILES);
    for (const [index, shard] of shards.entries())
      cpSync(shard.path('faults.json'), home.path(`shards/${index}/faults.json`));
    const { code, output } = await cli(home.root, ['merge', 'shards', '--baseline', BASELINE]);
    expect([code, home.baseline()], output).toEqual([0, ENTRIES]);
    expect(output).toMatch(/Joined 2 reports of 2 test files\.\n5 unclaimed faults: 5 printed/);
  });
});
