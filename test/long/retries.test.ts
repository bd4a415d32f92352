import { describe, expect, test } from 'vitest';
import { RUNNERS, sample, timesPrinted } from '../support/project';
import { BASELINE, reportingProject } from '../support/reporting';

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
