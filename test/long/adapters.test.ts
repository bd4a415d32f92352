import { describe, expect, test } from 'vitest';
import { createProject, isAtLeast, majorOf, runSample, sample, versionOf } from '../support/project';
import { unwrapped } from '../support/reporting';

const setup = "{ unclaimed: 'fail' }";

describe('Vitest', () => {
  test.each(['stack', 'list'])(
    'with hooks in %s order, every fixture, hook and cleanup has its owner',
    async (hooks) => {
      const files = {
        'a.test.ts': sample(`
        const fixed = test.extend({ db: [async ({}, use) => { console.warn('old driver'); await use(1); }, { auto: true }] });
        fixed('sees its fixture', () => expect(faults).toHaveExactFaults(['old driver']));
        describe.concurrent('concurrent', () => {
          test('warns', async () => { await sleep(5); console.warn('mine'); expect(faults).toHaveExactFaults(['mine']); });
          test('quiet', async () => { await sleep(20); expect(faults).not.toHaveFault(); });
          describe('allowing', () => { beforeAll(async () => { await sleep(10); faults.allow('noise'); }); test('allowed', () => console.warn('noise')); });
          describe('not allowing', () => { test('fails: not allowed', async () => { await sleep(30); console.warn('noise'); }); });
        });
        test('fails: runs onTestFailed', ({ onTestFailed }) => { onTestFailed(() => console.log('hook', 'ran')); console.error('boom'); });`),
        'cleanup.test.ts': "beforeAll(() => () => console.error('in the', 'cleanup')); test('a', () => {});",
        'after.test.ts': "afterAll(() => console.error('in', 'afterAll')); test('b', () => {});",
      };
      const config = { sequence: { hooks } };
      const { failed, output } = await createProject('vitest', files, {
        before: 'beforeEach(() => {});',
        setup,
        config,
      }).run();
      expect(failed.sort(), output).toEqual(['fails: not allowed', 'fails: runs onTestFailed']);
      for (const text of ['hook ran', ': in the cleanup', ': in afterAll']) expect(output).toContain(text);
      expect(output).toMatch(/Test Files +3 failed/);
    },
  );

  test.runIf(isAtLeast('vitest', 4, 1))('what aroundEach raises belongs to its test', async () => {
    const source = `
      describe('asserting', () => {
        aroundEach(async (run) => { console.warn('before'); await run(); expect(faults).toHaveExactFaults(['before', 'inside']); });
        test('passes', () => console.warn('inside'));
      });
      describe('warning', () => {
        aroundEach(async (run) => { await run(); console.warn('after'); });
        test('fails', () => {});
      });
      test('runs onTestFailed', ({ onTestFailed }) => { onTestFailed(() => console.log('hook', 'ran')); console.error('boom'); });`;
    const { failed, output } = await runSample('vitest', source, { setup });
    expect([failed, output]).toEqual([['fails', 'runs onTestFailed'], expect.stringContaining('hook ran')]);
  });

  const RUNNER = isAtLeast('vitest', 4, 1)
    ? "import { TestRunner as Runner } from 'vitest';"
    : "import { VitestTestRunner as Runner } from 'vitest/runners';";
  test.each([
    ['a hook is gone', { before: `${RUNNER} Runner.prototype.onBeforeTryTask = undefined;` }],
    ['the hook for a test is not called', { after: `${RUNNER} Runner.prototype.onBeforeTryTask = () => {};` }],
    [
      'the file runs past the class',
      {
        before: `${RUNNER} globalThis.found = Object.getOwnPropertyDescriptors(Runner.prototype);`,
        after: `${RUNNER} Object.defineProperties(Runner.prototype, found);`,
      },
    ],
  ])('where %s, the file fails and names the version', async (_, options) => {
    const { code, output } = await runSample('vitest', "test('a', () => console.error('boom'));", {
      setup,
      ...options,
    });
    expect([code, unwrapped(output)]).toEqual([
      1,
      expect.stringContaining(`cannot follow the tests in Vitest ${versionOf('vitest')}`),
    ]);
  });
});

describe('Jest', () => {
  test.runIf(majorOf('jest') > 29)(
    'concurrent tests with done or a generator run, and have their own log',
    async () => {
      const source = `
      test.concurrent('warns', (done) => { console.warn('only mine'); faults.claim(); done(); });
      test.concurrent('quiet', (done) => { setTimeout(() => done(faults.length > 0 ? 'saw it' : undefined), 20); });
      test.concurrent('fails', function* () { expect(yield Promise.resolve(1)).toBe(2); });`;
      const { tests, output } = await runSample('jest', source, { setup });
      expect(tests, output).toEqual({ warns: 'passed', quiet: 'passed', fails: 'failed' });
    },
  );

  test('concurrent tests keep their turn for expect.assertions', async () => {
    const source =
      "test.concurrent.each([1, 2, 3])('loads %d', async (id) => { expect.assertions(1); await sleep(20); expect(id).toBe(id); });";
    const [bare, ours] = await Promise.all(
      [false, undefined].map((each) => runSample('jest', source, { setup: each })),
    );
    expect(ours.tests).toEqual(bare.tests);
  });

  test.runIf(majorOf('jest') > 29).each(['test_started', 'test_done', 'run_finish'])(
    'where the event %s is gone, the file fails and names the version',
    async (name) => {
      const before = `const handlers = globalThis[Symbol.for('EVENT_HANDLERS')];
      handlers.unshift = (handler) => [].unshift.call(handlers, (event) => (event.name === '${name}' ? undefined : handler(event)));`;
      const { code, output } = await runSample('jest', "test('a', () => {});", { setup, before });
      expect([code, unwrapped(output)]).toEqual([
        1,
        expect.stringContaining(`cannot follow the tests in Jest ${versionOf('jest')}`),
      ]);
    },
  );

  test.runIf(majorOf('jest') < 30)(
    'where a hook for the end of a test is gone, the file fails and names the version',
    async () => {
      const state =
        "globalThis[Object.getOwnPropertySymbols(globalThis).find((key) => key.description === 'JEST_STATE_SYMBOL')]";
      const { code, output } = await runSample(
        'jest',
        `beforeAll(() => { ${state}.rootDescribeBlock.hooks.splice(-2, 1); }); test('a', () => {});`,
        { setup },
      );
      expect([code, unwrapped(output)]).toEqual([
        1,
        expect.stringContaining(`cannot follow the tests in Jest ${versionOf('jest')}`),
      ]);
    },
  );
});

test.each([
  ['jest', { setupFiles: ['expect-faults/jest/setup'] }, 'List this in setupFilesAfterEnv, not setupFiles'],
  ['jest', { setupFilesAfterEnv: ['expect-faults/vitest/setup'] }, "This is Vitest's entry point"],
  [
    'jest',
    { reporters: ['default', 'expect-faults/vitest/reporter'] },
    "This is Vitest's reporter, and the runner is Jest",
  ],
  ['vitest', { setupFiles: ['expect-faults/jest/setup'] }, "This is Jest's entry point, and the runner is Vitest"],
  [
    'vitest',
    { reporters: ['default', 'expect-faults/jest/reporter'] },
    "This is Jest's reporter, and the runner is Vitest",
  ],
])('%s with %j names the mistake', async (runner, config, text) => {
  const { code, output } = await runSample(runner, "test('a', () => {});", { setup: false, config });
  expect([code, unwrapped(output)]).toEqual([1, expect.stringContaining(text)]);
});

test('a reporter inside a Vitest project, which would never run, is named', async () => {
  const project = {
    name: 'one',
    globals: true,
    setupFiles: ['expect-faults/vitest/setup'],
    reporters: ['expect-faults/vitest/reporter'],
  };
  const { output } = await runSample('vitest', "test('a', () => console.warn('w'));", {
    config: { projects: [{ server: { fs: { strict: false } }, test: project }] },
  });
  expect(unwrapped(output)).toContain('at the top of the config, not inside a project');
});
