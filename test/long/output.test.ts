import { describe, expect, test } from 'vitest';
import { createProject, RUNNERS, runSample, sample, timesPrinted } from '../support/project';

describe.each(RUNNERS)('%s', (runner) => {
  test('unclaimed faults are printed when their test ends, with their location; claimed ones are not', async () => {
    const { code, output } = await runSample(
      runner,
      `
      test('noisy', () => {
        console.warn('left over');
        process.emitWarning('from node', { code: 'W1', detail: 'in detail' });
        console.error('wrapped', new Error('outer', { cause: new Error('inner cause') }));
        for (let i = 0; i < 3; i++) console.warn('repeated');
        console.warn('cleared');
        faults.clear();
        expect(() => console.warn('asserted')).toEmitWarning();
        capture(() => console.warn('captured'));
        silence(() => console.warn('silenced'));
        console.log('last line of the test');
      });`,
    );
    expect(code, output).toBe(0);
    expect(output).toMatch(/^ *left over\n +warning \(console\) at a\.test\.ts:3:17\n +in "noisy"/m);
    expect(output).toMatch(/\(node:\d+\) \[W1\] Warning: from node\nin detail/);
    expect(output).toMatch(/wrapped Error: outer\n +at .*a\.test\.ts:5[\s\S]*inner cause/);
    const texts = ['left over', 'from node', 'cleared', 'repeated'];
    expect(texts.map((text) => timesPrinted(output, text))).toEqual([1, 1, 1, 3]);
    expect(output).not.toMatch(/asserted|captured|silenced|node_modules\/expect-faults.*left over/);
  });

  test('passThrough and console.trace go straight to the console, and fail nothing', async () => {
    const { code, output } = await runSample(
      runner,
      `test('out', async () => {
        passThrough(() => console.warn('straight', 'through'));
        passThrough(() => process.emitWarning('to' + ' node'));
        await passThrough(() => sleep(1).then(() => console.assert(false, 'later' + ' on')));
        console.trace('a' + ' trace');
        await faults.settled();
        expect(faults).toHaveExactFaults([]);
      });`,
      { setup: "{ unclaimed: 'fail' }" },
    );
    expect(code, output).toBe(0);
    for (const text of ['straight through', 'Warning: to node', 'later on', 'a trace']) expect(output).toContain(text);
  });

  test('no stack is resolved until it is read', async () => {
    const { code, output } = await runSample(
      runner,
      `test('lazy', () => {
        console.warn('w');
        void faults.last.location;
        const prepare = Error.prepareStackTrace;
        let resolved = 0;
        Error.prepareStackTrace = () => String(++resolved);
        for (let i = 0; i < 200; i++) { console.warn('w'); process.emitWarning('p'); }
        faults.claim(/w|p/);
        const before = resolved;
        void faults.last.location;
        const after = resolved;
        Error.prepareStackTrace = prepare;
        expect([before, after > 0]).toEqual([0, true]);
      });`,
    );
    expect(code, output).toBe(0);
  });

  test('notices are recorded on request, and a second setup is undone by its function', async () => {
    const { code, output } = await runSample(
      runner,
      `import { setup } from 'expect-faults/${runner}';
      test('notices', () => {
        const { log, warn } = console;
        setup()();
        expect(console.warn).toBe(warn);
        const undo = setup({ notices: true });
        for (const method of ['log', 'info', 'debug', 'warn']) console[method](method);
        expect(faults).toHaveExactFaults([{ level: 'notice', times: 3 }, 'warn']);
        undo();
        expect(console.log).toBe(log);
        expect(() => console.warn('still')).toEmitWarning();
      });`,
    );
    expect(code, output).toBe(0);
  });

  test('faults at import, in beforeAll and in afterAll are charged to the file', async () => {
    const source = `
      console.warn('at import');
      beforeAll(() => console.warn('in beforeAll'));
      afterAll(() => console.warn('in afterAll'));
      test('innocent', () => expect(faults).not.toHaveFault());`;
    for (const [setup, code] of [
      [undefined, 0],
      ["{ unclaimed: 'fail' }", 1],
    ]) {
      const run = await runSample(runner, source, { setup });
      expect([run.code, run.tests], run.output).toEqual([code, { innocent: 'passed' }]);
      for (const text of ['at import', 'in beforeAll', 'in afterAll']) expect(timesPrinted(run.output, text)).toBe(1);
    }
  });

  test.runIf(runner === 'jest').each(['soft', 'on'])(
    'a last file that fails to load has no further error, with globalsCleanup %s',
    async (globalsCleanup) => {
      const files = { 'a.test.ts': sample("console.error('before the crash'); throw new Error('crash');") };
      const { output } = await createProject(runner, files, {
        config: { testEnvironmentOptions: { globalsCleanup } },
      }).run();
      expect(timesPrinted(output, 'before the crash'), output).toBe(1);
      expect(output).not.toMatch(/JEST-01|TypeError/);
    },
  );

  test('they are printed even if the file fails to load, is skipped whole, or its afterAll throws', async () => {
    const { output } = await createProject(runner, {
      'a.test.ts': sample("console.error('before the crash'); throw new Error('crash');"),
      'b.test.ts': sample("console.warn('in a skipped file'); test.skip('skipped', () => {});"),
      'c.test.ts': sample(
        "console.warn('before the cleanup'); afterAll(() => { throw new Error('cleanup'); }); test('fine', () => {});",
      ),
    }).run();
    // Jest shows no console output of a skipped file.
    for (const text of [
      'before the crash',
      'before the cleanup',
      ...(runner === 'vitest' ? ['in a skipped file'] : []),
    ]) {
      expect(timesPrinted(output, text), `${text}\n${output}`).toBe(1);
    }
    expect(output).not.toContain('Cannot log after');
  });

  test('a test that logs and then fails, or times out, shows both', async () => {
    const source = `
      test('fails', () => { console.error('first clue'); expect(1).toBe(2); });
      test('hangs', () => expect(() => { console.error('second clue'); return new Promise(() => {}); }).toEmitWarning(), 50);
      test('next', () => expect(faults).not.toHaveFault());`;
    for (const setup of [undefined, "{ unclaimed: 'fail' }"]) {
      const { tests, output, failure } = await runSample(runner, source, { setup });
      expect(tests).toEqual({ fails: 'failed', hangs: 'failed', next: 'passed' });
      expect(failure('fails')).toMatch(/expected 1 to be 2|Expected: 2/);
      expect(output).toMatch(/timed out|Exceeded timeout/);
      expect(['first clue', 'second clue'].map((text) => timesPrinted(output, text))).toEqual([1, 1]);
      expect(output).not.toContain('not awaited');
    }
  });

  test('without a setup, the imported faults says how to get one', async () => {
    const { failure } = await runSample(runner, "test('bare', () => void faults.length);", { setup: false });
    expect(failure('bare')).toMatch(/Nothing is recording[\s\S]*withFaults/);
  });

  test.runIf(runner === 'vitest')('the fixture is the log of its own test', async () => {
    const { code, output } = await createProject(
      runner,
      {
        'a.test.ts': `
        import { fixtures, it, test } from 'expect-faults/vitest';
        import { test as base } from 'vitest';
        const own = base.extend({ ...fixtures, label: async ({}, use) => { console.warn('set up'); await use('own'); } });
        for (const name of ['a', 'b']) {
          test.concurrent(name, async ({ faults }) => {
            await new Promise((resolve) => setTimeout(resolve, 5));
            console.warn(name);
            expect(faults).toHaveExactFaults([name]);
          });
        }
        it('is fresh on a retry', ({ faults, task }) => {
          console.warn('try');
          expect(faults).toHaveExactFaults(['try']);
          expect(task.result.retryCount).toBe(1);
        });
        own('extends', ({ faults, label }) => expect(faults).toHaveExactFaults([label && 'set up']));`,
        'b.test.ts': sample("test('plain', () => expect(faults).not.toHaveFault());"),
      },
      { config: { retry: 1 } },
    ).run();
    expect(code, output).toBe(0);
  });
});

test("no line of a failure's message is shown as a frame, where its first fault has none", async () => {
  const source = `import { old } from './old.js';
    test('two', async () => { Promise.reject('lost'); await sleep(5); old(); });`;
  const files = { 'old.js': "export function old() {\n  console.warn('old');\n}" };
  const { output } = await runSample('vitest', source, { files, setup: "{ unclaimed: 'fail' }" });
  expect(output).toMatch(/^ +called from a\.test\.ts:2/m);
  expect(output).not.toContain('❯ called from');
});
