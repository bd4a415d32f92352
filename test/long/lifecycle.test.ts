// The start and the end of tests, blocks and files.
import { describe, expect, test } from 'vitest';
import {
  createProject,
  expectFailuresByTitle,
  leak,
  majorOf,
  PRELUDE,
  RUNNERS,
  runSample,
  sample,
  timesPrinted,
} from '../support/project';
import { reportingProject, unwrapped } from '../support/reporting';

const STRICT = { setup: "{ unclaimed: 'fail' }" };

describe.each(RUNNERS)('%s', (runner) => {
  test("a rejection of any block's hook, and a timer of the last one, fail the file and no test", async () => {
    const source = `${leak('import')} test('first', () => {});
      describe('block', () => { beforeAll(() => { ${leak('before')} }); afterAll(() => { ${leak('after')} }); test('second', () => {}); });
      test('third', () => {});
      afterAll(() => { setTimeout(() => console.warn('timer' + ' leak')); });`;
    const result = await runSample(runner, source, STRICT);
    expectFailuresByTitle(result, 3);
    expect(result.output).toMatch(
      /This file left 4 faults[\s\S]*import leak[\s\S]*before leak[\s\S]*after leak[\s\S]*timer leak/,
    );
  });

  test('a first setup() inside a test is refused', async () => {
    const source = `import { setup } from 'expect-faults/${runner}'; test('late', () => { setup(); });`;
    const { failure } = await runSample(runner, source, { setup: false });
    expect(unwrapped(failure('late'))).toMatch(/Its first call (must come while|comes after)/);
  });

  test('what a test leaves open ends with it: a scope, a line, and a gap that its hook has made', async () => {
    const source = `let open; const gate = new Promise((resolve) => { open = resolve; }), native = Promise;
      test('fails: it hangs', () => silence(() => gate.then(() => console.warn('after' + ' the end'))), 20);
      test('claims later', () => { gate.then(() => console.warn('claimed late')); });
      test('fails: half a line', () => { process.stderr.write('half'); });
      test('opens', async () => { open(); await sleep(5); });
      describe('block', () => {
        afterEach(() => { globalThis.Promise = require('promise'); });
        afterAll(() => { globalThis.Promise = native; });
        test('fails: a gap', () => {});
      });
      afterAll(() => expect(faults).toHaveWarning('claimed late'));`;
    const result = await runSample(runner, source, { setup: "{ unclaimed: 'fail', streams: ['stderr'] }" });
    expectFailuresByTitle(result, 5);
    expect(result.output).toMatch(/This file left 1 fault unclaimed:\n.*after the end/);
  });

  test('a scope cannot tell about a fault without an owner', async () => {
    const source = `let raise; const raised = new Promise((resolve) => { raise = resolve; }).then(() => console.warn('of nobody'));
      test.concurrent('fails', () => expect(async () => { await sleep(10); raise(); await raised; }).not.toEmitWarning());
      test.concurrent('runs beside it', () => raised.then(() => sleep(10)));`;
    const result = await runSample(runner, source);
    expectFailuresByTitle(result, 2);
    expect(result.failure('fails')).toContain('Of unknown owner');
  });

  test('the faults of a test that fails as expected are printed, with no frame of the library', async () => {
    const source =
      "(test.fails ?? test.failing)('a', () => { console.warn('beside' + ' it'); throw new Error('own'); });";
    const { code, output } = await runSample(runner, source, STRICT);
    expect([code, timesPrinted(output, 'beside it'), output], output).toEqual([
      0,
      1,
      expect.not.stringMatching(/^ +at /m),
    ]);
  });

  test('an unhandled error that the bare run would not have forgiven fails a retried test', async () => {
    const source = `globalThis.vi ?? jest.retryTimes(1); let tries = 0;
      test('fails', () => { if (tries++ === 0) { ${leak('first')} throw new Error('flaky'); } });`;
    const config = runner === 'vitest' ? { retry: 1 } : {};
    const { code, failure } = await createProject(runner, { 'a.test.js': source }, { config }).run();
    expect([code, failure('fails')]).toEqual([1, expect.stringContaining('first leak')]);
  });
});

describe('Jest', () => {
  test('an error that Jest has got is shown once, and is taken back if it is claimed later', async () => {
    const thrown = (text) => `setTimeout(() => { throw new Error('${text}' + ' leak'); }); await sleep(10);`;
    const files = {
      'a.test.js': `${PRELUDE} test('fails', async () => { ${thrown('shown')} });`,
      'b.test.js': `${PRELUDE} test('passes', () => {}); afterAll(async () => { ${thrown('claimed')} require('expect-faults').faults.claim('leak'); });`,
    };
    const { failure, output } = await createProject('jest', files).run();
    expect([timesPrinted(failure('fails'), 'shown leak'), output], output).toEqual([
      1,
      expect.stringMatching(/Suites: 1 failed, 1 passed/),
    ]);
  });

  test('the last file of a run shows what it held when it throws at import, before the process ends', async () => {
    const files = {
      'end.cjs':
        "module.exports = () => new Promise((done) => setTimeout(done, 300)).then(() => process.stderr.write('the end'));",
    };
    const source = "console.warn('last' + ' words'); throw new Error('crash');";
    const { output } = await runSample('jest', source, { files, config: { globalTeardown: './end.cjs' } });
    expect(output).toMatch(/last words[\s\S]*the end/);
  });

  test("the details of a failed matcher have the test's own faults", async () => {
    const project = createProject('jest', {
      'a.test.js': sample("test('a', () => { console.warn('own'); expect(faults).toEqual([]); });"),
    });
    await project.run();
    const [{ failureDetails }] = JSON.parse(project.read('results.json')).testResults[0].assertionResults;
    expect(failureDetails[0].matcherResult.actual).toEqual([{ level: 'warning', channel: 'console', message: 'own' }]);
  });

  test('a concurrent test shows its own error and its unclaimed fault', async () => {
    const source =
      "test.concurrent('a', async () => { console.warn('its' + ' fault'); throw new Error('its' + ' error'); });";
    expect((await runSample('jest', source, STRICT)).failure('a')).toMatch(/its error[\s\S]*its fault/);
  });

  test('a report that cannot be sent fails no test, and says so', async () => {
    const env = { EXPECT_FAULTS_RECORDS: '/no/such/folder' };
    const { code, output } = await runSample('jest', "test('a', () => {});", { env });
    expect([code, output]).toEqual([0, expect.stringContaining('expect-faults could not report on')]);
  });
});

describe('Vitest', () => {
  test('with the default options, the errors of an import and of a test that skips itself reach Vitest', async () => {
    const source = `${PRELUDE} ${leak('import')} await sleep(5); test('skips', ({ skip }) => { ${leak('skipped')} skip(); });`;
    const { output } = await createProject('vitest', { 'a.test.js': source }).run();
    expect(output).toMatch(/Vitest caught 2 unhandled errors[\s\S]*import leak[\s\S]*skipped leak/);
  });

  test('allow in the beforeAll of a concurrent block is for that block', async () => {
    const block = (name, hook) =>
      `describe.concurrent('${name}', () => { beforeAll(async () => { ${hook} }); test('${name}', () => console.warn('w')); });`;
    const source = block('allowed', "await sleep(10); faults.allow('w');") + block('fails', 'await sleep(30);');
    expectFailuresByTitle(await runSample('vitest', source, STRICT), 2);
  });

  test("a rejection of onTestFailed is the file's, and no concern of the next test", async () => {
    const source = `test('fails', ({ onTestFailed }) => { onTestFailed(() => { ${leak('hook')} }); throw new Error('own'); });
      test('next', () => { expect(faults).not.toHaveFault(); faults.allow(); });`;
    const result = await runSample('vitest', source);
    expectFailuresByTitle(result, 2);
    expect(result.output).toMatch(/This file left 1 fault unclaimed:\n.*hook leak/);
  });

  test("a file's failure and its report arrive although Vitest sends an update while the file ends", async () => {
    const busy = 'const end = Date.now() + 250; while (Date.now() < end);';
    const source = `console.warn('at import'); test('a', () => {}); afterAll(() => { setTimeout(() => { ${busy} }); });`;
    const project = reportingProject('vitest', { 'a.test.js': source }, STRICT);
    const { code, output } = await project.run();
    expect([code, project.report().faults.map(({ outcome }) => outcome)], output).toEqual([1, ['failed']]);
  });

  test('a file that uses the fixture holds its faults from its first line', async () => {
    const source = `import { test } from 'expect-faults/vitest';
      test('no fixture yet', () => console.warn('held'));
      test('uses it', ({ faults }) => expect(faults).not.toHaveFault());`;
    expect((await createProject('vitest', { 'a.test.js': source }).run()).output).toMatch(
      /held\n +warning \(console\)/,
    );
  });

  test('without isolation, a file that is only collected leaves nothing to the next one', async () => {
    const source = (name) => sample(`console.warn('in' + ' ${name}'); test('${name}', () => {});`);
    const files = { 'a.test.js': source('a'), 'b.test.js': source('b') };
    const project = createProject('vitest', files, { config: { isolate: false, fileParallelism: false } });
    const { output } = await project.run({
      command: ['list', ...(majorOf('vitest') > 4 ? ['--no-static-parse'] : [])],
    });
    expect(output).toMatch(/in [ab]\n +warning \(console\)/);
  });
});
