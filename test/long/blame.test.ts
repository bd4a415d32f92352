import { describe, expect, test } from 'vitest';
import { createProject, majorOf, RUNNERS, runSample, versionOf } from '../support/project';

const STRICT = { setup: "{ unclaimed: 'fail' }" };

describe.each(RUNNERS)('%s', (runner) => {
  test('an unclaimed background error fails its own test, whatever `unclaimed` says', async () => {
    const { code, failed, failure } = await runSample(
      runner,
      `
      test('one of two is claimed', async () => {
        Promise.reject(new Error('claimed'));
        Promise.reject(new Error('overlooked'));
        await faults.settled();
        expect(faults).toHaveError('claimed');
      });
      test('innocent', () => sleep(5));
      test('captured', async () => { await capture(async () => { Promise.reject(new Error('captured')); }); });
      test('handled late', async () => { const p = Promise.reject(new Error('slow')); await sleep(2); await p.catch(() => {}); });
      test('timer', () => { setTimeout(() => { throw new Error('tick'); }); return sleep(5); });
      test('last line', () => { Promise.reject(new Error('at the very end')); });`,
      { setup: "{ unclaimed: 'ignore' }" },
    );
    expect([code, failed]).toEqual([1, ['one of two is claimed', 'captured', 'timer', 'last line']]);
    expect(failure('one of two is claimed')).toMatch(
      /left 1 fault unclaimed:\n.*fatal \(rejection\) Error: overlooked\n\s+a\.test\.ts:4:/,
    );
    expect(failure('timer')).toContain('fatal (exception) Error: tick');
  });

  test('a rejection of a test that skips itself fails the file', { skip: runner === 'jest' }, async () => {
    const { code, output } = await runSample(
      runner,
      "test('skips', ({ skip }) => { Promise.reject(new Error('lost?')); skip(); });",
    );
    expect(code).toBe(1);
    expect(output).toContain('(rejection) Error: lost?');
  });

  test('an assertion that fails in a timer goes to the runner, and cannot be claimed', async () => {
    const { code, output } = await runSample(
      runner,
      `test('timer', async () => {
        faults.allow();
        setTimeout(() => expect('actual').toBe('wanted'));
        await sleep(10);
        console.log('recorded', faults.length);
      });`,
      STRICT,
    );
    expect(code).toBe(1);
    expect(output).toContain('recorded 0');
    expect(output).toContain('wanted');
    expect(output).not.toContain('unclaimed');
  });

  test('of concurrent tests, only the guilty ones fail', async () => {
    const { tests } = await runSample(
      runner,
      `test.concurrent('warns', async () => { await sleep(5); console.warn('w'); await sleep(10); });
      test.concurrent('quiet', async () => { await sleep(30); expect(faults).not.toHaveFault(); });
      test.concurrent('rejects', async () => { await sleep(5); Promise.reject(new Error('r')); });
      describe('nested', () => {
        test.concurrent('throws', async () => { setTimeout(() => { throw new Error('t'); }, 5); await sleep(20); });
        test.concurrent('also quiet', () => sleep(30));
      });`,
      STRICT,
    );
    expect(tests).toEqual({
      warns: 'failed',
      quiet: 'passed',
      rejects: 'failed',
      throws: 'failed',
      'also quiet': 'passed',
    });
  });

  test('a timer that warns during the next test names the first, and fails the file', async () => {
    const { code, tests, output } = await runSample(
      runner,
      `let go; const signal = new Promise((resolve) => { go = resolve; });
      test('first', () => { signal.then(() => console.warn('too late')); });
      test('allowing', () => { faults.allow('foreseen'); signal.then(() => console.warn('foreseen')); });
      test('second', async () => { go(); await sleep(5); });`,
      STRICT,
    );
    expect([code, tests]).toEqual([1, { first: 'passed', allowing: 'passed', second: 'passed' }]);
    expect(output).toMatch(/This file left 1 fault unclaimed:\n.*too late\n.*\n\s+late: raised by "first"/);
  });

  test('a warning in afterEach fails that test, and the other cleanups still run', async () => {
    const { tests } = await runSample(
      runner,
      `const cleaned = [];
      describe('cleanup', () => {
        afterEach(() => { cleaned.push(1); });
        afterEach(() => console.warn('while cleaning'));
        afterEach(() => { cleaned.push(2); });
        test('guilty', () => {});
      });
      test('all ran', () => expect(cleaned.sort()).toEqual([1, 2]));`,
      STRICT,
    );
    expect(tests).toEqual({ guilty: 'failed', 'all ran': 'passed' });
  });

  test('each try has a fresh log, and a test that is expected to fail may fail by a fault', async () => {
    const { code, output } = await runSample(
      runner,
      `let tries = 0;
      (test.fails ?? test.failing)('expected to fail', () => console.warn('known'));
      globalThis.vi ?? jest.retryTimes(1);
      test('retried', () => {
        expect(faults.isEmpty).toBe(true);
        if (++tries === 1) { console.warn('first try'); throw new Error('flaky'); }
      });
      afterAll(() => expect(tries).toBe(2));`,
      { ...STRICT, config: runner === 'vitest' ? { retry: 1 } : {} },
    );
    expect(code, output).toBe(0);
  });

  test('an async matcher that nobody awaited fails its test, even if it would pass', async () => {
    const { tests, failure, output } = await runSample(
      runner,
      `
      test('pending', () => { expect(() => sleep(20)).toEmitWarning(); });
      test('done by then', async () => { expect(async () => {}).not.toEmitWarning(); await sleep(40); });
      test('as an asymmetric matcher', () => { expect(async () => console.warn('w')).toEqual(expect.not.toEmitWarning()); });
      test('awaited later', async () => { const done = expect(async () => {}).not.toEmitWarning(); await sleep(10); await done; });
      test('soft', async () => { await (expect.soft ?? expect)(async () => {}).not.toEmitWarning(); });
      test('soft and forgotten', async () => { (expect.soft ?? expect)(async () => {}).not.toEmitWarning(); await sleep(20); });`,
    );
    expect(tests, output).toEqual({
      pending: 'failed',
      'done by then': 'failed',
      'as an asymmetric matcher': 'failed',
      'awaited later': 'passed',
      // That release drops the promise of a soft assertion, so nothing can await it.
      soft: runner === 'vitest' && versionOf('vitest') === '3.2.0' ? 'failed' : 'passed',
      'soft and forgotten': 'failed',
    });
    expect(failure('pending')).toMatch(
      /toEmitWarning\(\) at a\.test\.ts:2:\d+\s+Problem: The assertion was not awaited/,
    );
  });

  test("a listener's or a predicate's own error fails the test, and the code runs on", async () => {
    const { failure, output } = await runSample(
      runner,
      `test('listens', () => {
        faults.on('a', () => { throw new Error('broken listener'); });
        console.warn('a');
        console.log('ran', 'on');
      });`,
    );
    expect(failure('listens')).toContain('broken listener');
    expect(output).toContain('ran on');
  });

  test.each(['--no-deprecation', '--no-warnings', '--throw-deprecation'])(
    'under %s a fault is recorded, or its absence cannot be asserted',
    async (flag) => {
      const { code, output } = await runSample(
        runner,
        `import { deprecate } from 'node:util';
        test('direct', async () => {
          expect(() => process.emitWarning('old', 'DeprecationWarning')).toEmitDeprecation('old');
          await expect(async () => { Promise.reject(new Error('once')); }).toEmitError({ channel: 'rejection', times: 1 });
          expect(faults.length).toBe(2);
        });
        test('wrapped', () => {
          const check = () => expect(deprecate(() => {}, 'older')).not.toEmitDeprecation();
          expect(check).toThrow(${flag === '--no-deprecation' ? '/cannot tell/' : '/Matched: +1/'});
          faults.claim();
        });`,
        { env: { NODE_OPTIONS: flag } },
      );
      expect(code, output).toBe(0);
    },
  );
});

describe("Vitest's switches for unhandled errors", () => {
  const files = {
    'a.test.ts': "test('leaks', () => { Promise.reject(Object.assign(new Error('leak'), { code: 'KNOWN' })); });",
  };

  test('dangerouslyIgnoreUnhandledErrors in the config keeps the run green', async () => {
    const { code, output } = await createProject('vitest', files, {
      config: { dangerouslyIgnoreUnhandledErrors: true },
    }).run();
    expect(code, output).toBe(0);
    expect(output).toContain('leak');
  });

  test('so does the flag in an npm script', async () => {
    const flag = '--dangerouslyIgnoreUnhandledErrors';
    const env = majorOf('vitest') < 4 ? { npm_lifecycle_script: `vitest run ${flag}` } : {};
    const { code, output } = await createProject('vitest', files).run({ args: [flag], env });
    expect(code, output).toBe(0);
  });

  test.runIf(majorOf('vitest') >= 4)('onUnhandledError decides, also from an imported file', async () => {
    for (const [known, code] of [
      ['KNOWN', 0],
      ['OTHER', 1],
    ]) {
      const run = await createProject('vitest', {
        ...files,
        'shared.mjs': `export const shared = { onUnhandledError: (error) => error.code !== '${known}' };`,
        'vitest.config.mjs': `import { shared } from './shared.mjs';
          export default { test: { ...shared, globals: true, setupFiles: ['expect-faults/vitest/setup'] } };`,
      }).run();
      expect(run.code, run.output).toBe(code);
    }
  });
});
