import { describe, expect, test } from 'vitest';
import { isAtLeast, RUNNERS, sample, timesPrinted } from '../support/project';
import { BASELINE, reportingProject, UPDATE } from '../support/reporting';

describe.each(RUNNERS)('%s', (runner) => {
  /** `once(id)` is true on a test's first try alone. */
  function retrying(source, setup) {
    const header = `globalThis.vi ?? jest.retryTimes(2); const tried = new Set(); const once = (id) => !tried.has(id) && tried.add(id);
      const warn = (id) => console.warn(id + ' warning');`;
    const config = runner === 'vitest' ? { retry: 2 } : {};
    const project = reportingProject(runner, { 'a.test.ts': sample(`${header}${source}`) }, { setup, config });
    const outcomes = () => project.report().faults.map(({ message, outcome }) => `${message}: ${outcome}`);
    return { ...project, outcomes };
  }

  test.each(['fail', 'throw'])('a try whose only failure was a fault is not forgiven, under %s', async (action) => {
    const project = retrying(
      `test('once', () => { if (once('a')) warn('once'); });
      test('always', () => warn('always'));
      test('later', () => { if (once('b')) throw new Error('flaky'); if (once('c')) warn('later'); });
      test('two tries', () => { if (once('d')) warn('first'); else if (once('e')) warn('second'); });
      test('quiet', () => {});`,
      `{ unclaimed: '${action}' }`,
    );
    const { failed, failure, output } = await project.run();
    expect(failed, output).toEqual(['once', 'always', 'later', 'two tries']);
    for (const title of ['once', 'always', 'later'])
      expect(failure(title).match(/left 1 fault unclaimed:\n.*/g)).toEqual([
        expect.stringContaining(`${title} warning`),
      ]);
    expect(failure('two tries')).toMatch(/first warning[\s\S]*second warning/);
    expect(project.outcomes().sort()).toEqual(
      ['always', 'first', 'later', 'once', 'second'].map((id) => `${id} warning: failed`),
    );
  });

  test.each(['fail', 'print'])('the faults of any other lost try are printed, under %s', async (action) => {
    const project = retrying(
      `test('flaky', () => { if (once('a')) { warn('flaky'); throw new Error('flaky'); } });
      test('absence', () => expect(() => once('b') && warn('listed')).not.toEmitFault());
      (test.fails ?? test.failing)('expected', () => { if (once('c')) warn('expected'); throw new Error('own'); });`,
      `{ unclaimed: '${action}' }`,
    );
    const { code, output } = await project.run();
    const ids = ['flaky', 'listed', 'expected'];
    expect([code, project.outcomes()], output).toEqual([0, ids.map((id) => `${id} warning: printed`)]);
    const withoutSummary = output.replace(/^ +1× .*/gm, '');
    expect(ids.map((id) => timesPrinted(withoutSummary, `${id} warning`))).toEqual([1, 1, 1]);
  });

  test('an update keeps what only a lost try raised, and counts the rest once', async () => {
    const project = retrying(
      "test('flaky', () => { warn('always'); if (once('a')) { warn('once'); throw new Error('flaky'); } });",
      `{ baseline: '${BASELINE}' }`,
    );
    await project.update();
    expect(project.baseline()['a.test.ts']['a.test.ts']).toEqual({
      'always warning': { count: 1 },
      'once warning': { count: 1 },
    });
    expect([(await project.run()).code, project.report().stale]).toEqual([0, []]);
  });

  test.runIf(runner === 'vitest')('neither a skip on the retry nor a repeat erases it', async () => {
    const project = retrying(
      `test('skips', ({ skip }) => { if (once('a')) warn('skipped'); else skip(); });
      test('repeats', { repeats: 2 }, () => { if (once('b')) warn('repeated'); });`,
      "{ unclaimed: 'fail' }",
    );
    const { failed, output } = await project.run();
    expect([failed, project.outcomes()]).toEqual([
      ['repeats'],
      ['skipped warning: failed', 'repeated warning: failed'],
    ]);
    expect(output).toMatch(/Failed Suites[\s\S]*left 1 fault unclaimed:\n.*skipped warning[\s\S]*Failed Tests/);
  });
});

describe.runIf(isAtLeast('jest', 30, 5))('in Jest', () => {
  const WHOLE = 'jest.retryTimes(2, { entireDescribe: true });';
  function retrying(source, setup) {
    const project = reportingProject('jest', { 'a.test.ts': sample(`let tries = 0; ${source}`) }, { setup });
    return {
      ...project,
      outcomes: () => project.report().faults.map(({ message, outcome }) => `${message}: ${outcome}`),
    };
  }

  test.each([
    [WHOLE, "throw new Error('lost')"],
    [WHOLE, "Promise.reject(new Error('lost'))"],
    ['jest.retryTimes(2);', "throw new Error('lost')"],
  ])('%s does not forgive a background job that does %s', async (retries, crash) => {
    const project = retrying(
      `let isDue = false; const job = setInterval(() => { if (isDue) { isDue = false; ${crash}; } }, 5); afterAll(() => clearInterval(job));
      describe('block', () => { ${retries}
        test('flaky', async () => { isDue = ++tries === 1; do await sleep(20); while (isDue); expect(tries).toBe(2); }); });`,
      "{ unclaimed: 'fail' }",
    );
    expect([(await project.run()).code, project.outcomes()]).toEqual([1, ['lost: failed']]);
  });

  test("a block's retry forgives what a test's does, and nothing of its hooks", async () => {
    const project = retrying(
      `describe('block', () => { ${WHOLE}
        beforeAll(() => { console.warn('always'); if (++tries === 1) console.warn('first'); });
        test('only a fault', () => { if (tries === 1) console.warn('alone'); });
        test('flaky', () => { if (tries === 1) { console.warn('beside'); throw new Error('flaky'); } }); });`,
      "{ unclaimed: 'fail' }",
    );
    expect([(await project.run()).failed, project.outcomes().sort()]).toEqual([
      ['only a fault'],
      ['alone: failed', 'always: failed', 'beside: printed', 'first: failed'],
    ]);
  });

  test.each([
    ['never', 'false', 1, ['lost: failed']],
    ['in each try', 'true', 0, ['lost: claimed']],
    ['in the last try alone', 'tries === 2', 1, ['lost: claimed', 'lost: failed']],
  ])("an error that a block's hook leaves in each try, and that is claimed %s", async (_, claims, code, outcomes) => {
    const project = retrying(
      `describe('block', () => { ${WHOLE}
        beforeAll(async () => { tries++; Promise.reject(new Error('lost')); await sleep(20); if (${claims}) expect(faults).toHaveFault('lost'); });
        test('flaky', () => expect(tries).toBe(2)); });`,
      "{ unclaimed: 'fail' }",
    );
    expect([(await project.run()).code, project.outcomes().sort()]).toEqual([code, outcomes]);
  });

  test("each try of a block finds the file's log as the first did", async () => {
    const project = retrying(
      `describe('block', () => { ${WHOLE}
        beforeAll(() => { console.warn('set up'); expect(faults).toHaveWarning({ message: 'set up', times: 1 }); });
        test('flaky', () => expect(++tries).toBe(2)); });`,
      "{ unclaimed: 'fail' }",
    );
    expect([(await project.run()).code, project.outcomes()]).toEqual([0, ['set up: claimed']]);
  });

  test.each(['fail', 'throw'])('each try of a block has the whole allowance and no more, under %s', async (action) => {
    const project = retrying(
      `let isNew; const warnOnce = () => { if (isNew) console.warn('moves'); isNew = false; };
      describe('outer', () => { ${WHOLE}
        beforeAll(() => { tries++; isNew = true; console.warn('hook'); });
        describe('inner', () => { ${WHOLE}
          afterAll(() => console.warn('hook'));
          test('flaky', () => { if (process.env.FLAKY && tries === 1) throw new Error('flaky'); warnOnce(); });
        });
        test('next', warnOnce);
      });
      test('after', () => { if (process.env.MORE) console.warn('moves'); });`,
      `{ unclaimed: '${action}', baseline: '${BASELINE}' }`,
    );
    await project.run({ env: { ...UPDATE, FLAKY: '1' } });
    expect(project.baseline()['a.test.ts']['a.test.ts']).toEqual({ hook: { count: 2 }, moves: { count: 1 } });
    expect([(await project.run({ env: { FLAKY: '1' } })).code, project.report().stale]).toEqual([0, []]);
    expect((await project.run({ env: { FLAKY: '1', MORE: '1' } })).failed).toEqual(['after']);
  });
});
