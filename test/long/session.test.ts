// What the session holds, prints, frees and reports, which no runner's version has a say in.
import { describe, expect, test } from 'vitest';
import {
  createProject,
  expectFailuresByTitle,
  leak,
  RUNNERS,
  runSample,
  sample,
  timesPrinted,
} from '../support/project';
import { reportingProject } from '../support/reporting';

const STRICT = { setup: "{ unclaimed: 'fail' }" };

describe.each(RUNNERS)('%s', (runner) => {
  test('a fault keeps the options under which it was raised, and a test shows all its failures', async () => {
    const source = `import { setup } from 'expect-faults/${runner}';
      test('fails: under a setup that is undone', () => { const undo = setup({ unclaimed: 'fail' }); console.warn('w'); undo(); });
      test('after it', () => console.warn('w'));
      test('fails: twice', () => { faults.on('w', () => { throw new Error('first' + ' failure'); }); console.warn('w'); ${leak('second')} });`;
    const result = await runSample(runner, source);
    expectFailuresByTitle(result, 3);
    expect(result.failure('fails: twice')).toMatch(/first failure[\s\S]*second leak/);
  });

  test('what nobody wants is not formatted again, and past 10,000 of them absence cannot be told', async () => {
    const source = `let reads = 0;
      test('logs', () => console.warn('%s', { toString: () => String(++reads) }));
      test('was read once', () => expect(reads).toBe(1));
      test('floods', () => {
        for (let i = 0; i < 10_001; i++) process.emitWarning('w');
        expect(() => expect(require('expect-faults').faults).not.toHaveError()).toThrow('more faults were raised');
      });`;
    const run = createProject(runner, { 'a.test.js': source }).run({ env: { NODE_NO_WARNINGS: '1' } });
    expectFailuresByTitle(await run, 3);
  });

  test('a held fault is printed once, and past a function that the user has put on the console', async () => {
    const source = `test('a scope', () => {
        expect(() => { console.warn('asserted'); console.warn('left' + ' over'); }).toEmitWarning('asserted');
        require('expect-faults');
      });
      test('a mock', () => { require('expect-faults').record('by' + ' hand'); console.warn = () => {}; });`;
    const { output } = await createProject(runner, { 'a.test.js': source }).run();
    expect(
      ['left over', 'by hand'].map((text) => timesPrinted(output, text)),
      output,
    ).toEqual([1, 1]);
  });

  test('echo prints an unhandled error at once, and neither it nor passThrough records what printing raises', async () => {
    const source = `test('echo', async () => {
        await expect(async () => { ${leak('echoed')} }).toEmitError();
        let reads = 0;
        const value = { [Symbol.for('nodejs.util.inspect.custom')]() { record('inner'); return String(++reads); } };
        passThrough(() => console.warn(value));
        expect(reads).toBe(1);
        console.warn(value);
        expect(faults).toHaveWarning({ message: 'inner', times: 1 });
      });`;
    const { code, output } = await runSample(runner, source, { setup: '{ echo: true }' });
    expect([code, timesPrinted(output, 'echoed leak')], output).toEqual([0, 1]);
  });

  test('the faults of a test that has ended are freed', async () => {
    const source = `let logged;
      test('logs', () => { faults.allow(); for (let i = 0; i < 60; i++) console.warn('w' + i); const last = {}; logged = new WeakRef(last); console.warn(last); setTimeout(() => {}, 5000).unref(); });
      test('frees', async () => { await sleep(10); require('v8').setFlagsFromString('--expose-gc'); require('vm').runInNewContext('gc')(); expect(logged.deref()).toBe(undefined); });`;
    expectFailuresByTitle(await runSample(runner, source), 2);
  });

  test('in a report, a fault that test.fails accepts is claimed, a lost flood is printed, and a failed file is not whole', async () => {
    const source = `globalThis.vi ?? jest.retryTimes(1);
      (test.fails ?? test.failing)('expected', () => { console.warn('accepted'); });
      let isFirst = true;
      test('flaky', () => { if (isFirst) { isFirst = false; for (let i = 0; i < 10_002; i++) process.emitWarning('flood'); throw new Error('flaky'); } });
      afterAll(() => { throw new Error('in afterAll'); });`;
    const config = runner === 'vitest' ? { retry: 1 } : {};
    const project = reportingProject(runner, { 'a.test.ts': sample(source) }, { ...STRICT, config });
    const { output } = await project.run({ env: { NODE_NO_WARNINGS: '1' } });
    const { faults, testFiles } = project.report();
    expect([faults[0].outcome, testFiles[0].complete], output.slice(-2000)).toEqual(['claimed', false]);
    expect(output).toContain('10,002 unclaimed faults: 10,002 printed');
  });
});
