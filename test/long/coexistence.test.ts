import { describe, expect, test } from 'vitest';
import { createProject, exec, PRELUDE, packageFolder, RUNNERS, sample } from '../support/project';

/** A suite that knows nothing of the library. Its failing tests must go on failing, too. */
const FOREIGN_SUITE = {
  'spies.test.ts': `${PRELUDE}
    afterEach(() => { mocker.restoreAllMocks(); mocker.useRealTimers(); });
    test('a silent spy', () => {
      const spy = mocker.spyOn(console, 'error').mockImplementation(() => {});
      console.error('a', 1);
      expect(spy.mock.calls).toEqual([['a', 1]]);
    });
    test('a spy that is not called, whatever earlier tests left', () => {
      console.warn('unclaimed');
      const spy = mocker.spyOn(console, 'warn');
      expect(spy).not.toHaveBeenCalled();
    });
    test('a hand-made patch', () => {
      const { warn } = console, seen = [];
      console.warn = (text) => seen.push(text);
      console.warn('b');
      console.warn = warn;
      expect(seen).toEqual(['b']);
    });
    test('a spy on emitWarning', () => {
      const spy = mocker.spyOn(process, 'emitWarning').mockImplementation(() => {});
      process.emitWarning('c');
      expect(spy).toHaveBeenCalledTimes(1);
    });
    test('fake timers', () => {
      mocker.useFakeTimers({ now: 0, toFake: ['setTimeout', 'setImmediate', 'Date'] });
      setTimeout(() => console.warn('tick'), 100);
      expect(mocker.getTimerCount()).toBe(1);
      mocker.advanceTimersByTime(100);
      expect([Date.now(), mocker.getTimerCount()]).toEqual([100, 0]);
    });
    test('counted assertions', () => { expect.assertions(1); console.warn('d'); expect(1).toBe(1); });
    test('a real failure', () => expect(1).toBe(2));`,
  'listeners.test.ts': `${PRELUDE}
    test('a warning listener', async () => {
      const seen = [];
      process.once('warning', (warning) => seen.push(warning.message));
      process.emitWarning('e');
      await sleep(5);
      expect(seen).toEqual(['e']);
    });
    test('a rejection listener', async () => {
      const seen = [];
      process.once('unhandledRejection', (reason) => seen.push(reason));
      Promise.reject('f');
      await sleep(5);
      expect(seen).toEqual(['f']);
    });
    test('no listener is added', () => {
      expect(['unhandledRejection', 'uncaughtException'].map((event) => process.listenerCount(event) <= 1)).toEqual([true, true]);
    });`,
  'modes.test.ts': `${PRELUDE}
    test.skip('skipped', () => console.warn('never'));
    test.todo('todo');
    test.each([1, 2])('each %d', (n) => console.warn(n));
    test.concurrent('concurrent 1', () => sleep(5).then(() => console.error('g')));
    test.concurrent('concurrent 2', () => sleep(5));
    test.concurrent('concurrent failure', async () => { console.warn('h'); throw new Error('own'); });
    (test.fails ?? test.failing)('fails', () => { console.warn('i'); throw new Error('expected'); });
    if (globalThis.vi) test('skips itself', ({ skip }) => { console.warn('j'); skip(); });
    else {
      test('done', (done) => { setTimeout(done, 1); });
      test('generator', function* () { expect(yield Promise.resolve(1)).toBe(1); });
    }`,
  'only.test.ts': "test.only('only', () => console.warn('k')); test('other', () => {});",
};

const CLAIMING_SUITE = Object.fromEntries(
  ['a', 'b', 'c'].map((name) => [
    `${name}.test.ts`,
    sample(`
      test('${name} records', async () => {
        expect(() => process.emitWarning('${name}')).toEmitWarning({ file: '${name}.test.ts', where: (f) => f.location.line === 3 });
        await expect(async () => { Promise.reject(new Error('r')); }).toEmitError({ is: Error, channel: 'rejection' });
        console.error('${name}');
        expect(faults).toHaveExactFaults(['${name}', 'r', '${name}']);
      });
      test('${name} is guilty', () => console.warn('unclaimed'));`),
  ]),
);

const MODES = {
  vitest: [
    ['threads', { config: { pool: 'threads' } }],
    ['vmThreads', { config: { pool: 'vmThreads', maxWorkers: 1 } }],
    ['isolate: false', { config: { isolate: false, fileParallelism: false } }],
    ['mock resets', { config: { mockReset: true, restoreMocks: true, unstubGlobals: true } }],
    ['hooks in list order', { config: { sequence: { hooks: 'list' } } }],
    ['no globals', { config: { globals: false }, header: "import { expect, test, vi } from 'vitest';" }],
  ],
  jest: [
    ['in band', { args: ['--runInBand'] }],
    ['workers', { args: ['--maxWorkers=2', '--no-cache'] }],
    ['worker threads', { config: { workerThreads: true }, args: ['--maxWorkers=2', '--no-cache'] }],
    ['resets', { config: { resetMocks: true, restoreMocks: true, resetModules: true } }],
    ['fake timers', { config: { fakeTimers: { enableGlobally: true } } }],
    ['no globals', { config: { injectGlobals: false }, header: "import { expect, jest, test } from '@jest/globals';" }],
    [
      'ESM',
      {
        config: { extensionsToTreatAsEsm: ['.ts'], transform: {} },
        header: "import { jest } from '@jest/globals';",
        nodeArgs: ['--experimental-vm-modules'],
      },
    ],
  ],
};

describe.each(RUNNERS)('%s', (runner) => {
  test('a suite written without the library gives the same results with the setup line', async () => {
    const without = await createProject(runner, FOREIGN_SUITE, { setup: false }).run();
    const withIt = await createProject(runner, FOREIGN_SUITE).run();
    expect(Object.keys(without.tests).length).toBeGreaterThan(20);
    expect(withIt.tests).toEqual(without.tests);
  });

  test.each(MODES[runner])('%s', async (_, { header = '', ...options }) => {
    const files = Object.fromEntries(Object.entries(CLAIMING_SUITE).map(([name, source]) => [name, header + source]));
    const after = `import { setup } from 'expect-faults/${runner}'; setup({ unclaimed: 'fail' });`;
    const { failed, tests, output } = await createProject(runner, files, { ...options, after }).run(options);
    expect([failed.sort(), Object.keys(tests).length], output).toEqual([
      ['a is guilty', 'b is guilty', 'c is guilty'],
      6,
    ]);
  });

  test('a mock or a wrapper from an earlier setup file keeps working', async () => {
    const before = `${PRELUDE}
      mocker.useFakeTimers({ toFake: ['setTimeout', 'setImmediate', 'nextTick', 'Date'].filter((name) => !globalThis.vi || name !== 'nextTick') });
      mocker.spyOn(console, 'error').mockImplementation(() => {});
      console.warn = (text) => { throw new Error('strict: ' + text); };`;
    const source = sample(`
      test('the mock is not overwritten', async () => {
        console.error('a');
        expect(console.error).toHaveBeenCalledTimes(1);
        expect(() => expect(faults).not.toHaveError()).toThrow('console.error is replaced');
        console.error.mockRestore();
        await faults.settled();
      });
      test('once it is restored, recording starts', () => expect(() => console.error('b')).toEmitError('b'));
      test('the wrapper still throws', () => expect(() => console.warn('c')).toThrow('strict: c'));`);
    const { code, output } = await createProject(runner, { 'a.test.ts': source }, { before }).run();
    expect(code, output).toBe(0);
  });

  test('undoing setup leaves every patched object as it was found', async () => {
    const source = `
      import { runInThisContext } from 'node:vm';
      import { setup } from 'expect-faults/${runner}';
      const look = () => [console, process, runInThisContext('process')].map((target) => [
        ['warn', 'error', 'assert', 'trace', 'log', 'emit', 'emitWarning'].map((key) => Object.getOwnPropertyDescriptor(target, key)),
        target.eventNames?.().map((name) => [name, target.listeners(name)]),
      ]);
      const found = look();
      const undo = setup({ notices: true });
      const patched = look();
      undo();
      const left = look();
      test('restores', () => { expect(patched).not.toEqual(found); expect(left).toEqual(found); });`;
    const { code, output } = await createProject(runner, { 'a.test.ts': source }, { setup: false }).run();
    expect(code, output).toBe(0);
  });

  test.runIf(runner === 'vitest')('an automatic fixture is still set up after the mocks are restored', async () => {
    const source = `
      const spied = test.extend({ spy: [async ({}, use) => use(vi.spyOn(Math, 'random').mockReturnValue(7)), { auto: true }] });
      spied('has its spy', () => expect(Math.random()).toBe(7));`;
    const { code, output } = await createProject(
      runner,
      { 'a.test.ts': source },
      { config: { restoreMocks: true } },
    ).run();
    expect(code, output).toBe(0);
  });

  test.runIf(runner === 'jest')('automock leaves the setup line alone', async () => {
    const files = { 'a.test.ts': "test('works', () => expect(() => console.warn('a')).toEmitWarning('a'));" };
    const { code, output } = await createProject(runner, files, { config: { automock: true } }).run();
    expect(code, output).toBe(0);
  });

  test.runIf(runner === 'jest')('automock leaves setup() and faults as they are', async () => {
    const project = createProject(runner, {
      'own.config.cjs': "module.exports = { automock: true, setupFilesAfterEnv: ['./own.js'] };",
      'own.js': "require('expect-faults/jest').setup({ unclaimed: 'fail' });",
      'a.test.js': `const { faults } = require('expect-faults');
        test('noisy', () => console.warn('a'));
        test('claims', () => { console.warn('a'); expect(faults).toHaveWarning('a'); });`,
    });
    const { tests, output } = await project.run({ args: ['-c', 'own.config.cjs'] });
    expect(tests, output).toEqual({ noisy: 'failed', claims: 'passed' });
  });
});

test('capture works under node:test, and hides no background error', async () => {
  const project = createProject('vitest', {
    'good.mjs': `
      import assert from 'node:assert/strict';
      import { createRequire } from 'node:module';
      import { test } from 'node:test';
      import { capture, silence } from 'expect-faults';
      const { warn } = console, { emit, emitWarning } = process;
      test('sync', () => {
        const { value, faults } = capture(() => { console.warn('kept'); process.emitWarning('old', 'DeprecationWarning'); return 1; });
        assert.deepEqual([value, faults.messages, faults.first.location.line], [1, ['kept', 'old'], 8]);
      });
      test('a claimed rejection', async () => {
        const { faults } = await capture(async () => { Promise.reject(new Error('r')); });
        assert.equal(faults.claim('r').length, 1);
      });
      test('what does not match is printed', () => { capture(() => console.warn('goes', 'on'), { match: 'other' }); });
      test('two copies share one state', () => {
        const other = createRequire(import.meta.url)('expect-faults');
        assert.notEqual(other.capture, capture);
        assert.deepEqual(capture(() => { other.record('one'); other.silence(() => console.warn('two')); }).faults.messages, ['one']);
      });
      test('restores', () => {
        assert.throws(() => silence(() => { throw new Error('own'); }), /own/);
        assert.deepEqual([console.warn, process.emit, process.emitWarning], [warn, emit, emitWarning]);
      });`,
    'bad.mjs': `
      import { test } from 'node:test';
      import { capture } from 'expect-faults';
      test('unclaimed', async () => { await capture(async () => { Promise.reject(new Error('overlooked')); }); });`,
  });
  const good = await exec(['--test', 'good.mjs'], { cwd: project.root });
  expect(good.code, good.output).toBe(0);
  expect(good.output).toContain('goes on');
  expect(good.output).not.toMatch(/kept|DeprecationWarning/);
  const bad = await exec(['--test', 'bad.mjs'], { cwd: project.root });
  expect(bad.code, bad.output).toBe(1);
  expect(bad.output).toContain('overlooked');
});

test.each([
  ['before', "import { capture } from 'expect-faults';", ''],
  ['while', '', "const { capture } = await import('expect-faults'); await new Promise(setImmediate);"],
])(
  'capture leaves no mock in a named import, and sees one of emitWarning, if it is loaded %s fs is mocked',
  async (_, head, late) => {
    const source = `${head}
    import assert from 'node:assert/strict';
    import fs, { existsSync } from 'node:fs';
    import { emitWarning } from 'node:process';
    import { test } from 'node:test';
    test('under a mock', async (t) => {
      t.mock.method(fs, 'existsSync', () => true);
      ${late}
      assert.deepEqual(capture(() => emitWarning('named')).faults.messages, ['named']);
    });
    test('after it', () => assert.equal(existsSync('/absent'), false));`;
    const { code, output } = await exec(['--test', 'a.mjs'], {
      cwd: createProject('vitest', { 'a.mjs': source }).root,
    });
    expect([code, output], output).toEqual([0, expect.stringContaining('pass 2')]);
  },
);

test.skipIf(process.env.TEST_INSTALLATION)('capture, thrownBy and the matchers work under Mocha', async () => {
  const project = createProject('vitest', {
    'a.cjs': `
      const { expect } = require('expect');
      const { capture, matchers, thrownBy } = require('expect-faults');
      expect.extend(matchers);
      it('works', async () => {
        expect(capture(() => console.warn('kept')).faults).toHaveWarning('kept');
        await expect(async () => void Promise.reject(new Error('kept'))).toEmitError('kept');
        expect(thrownBy(() => JSON.parse('{'), SyntaxError).name).toBe('SyntaxError');
        expect(() => { console.warn('kept'); process.emitWarning('left over'); }).toEmitWarning('kept');
      });`,
  });
  const { code, output } = await exec([`${packageFolder('mocha')}/bin/mocha.js`, 'a.cjs'], { cwd: project.root });
  expect([code, output]).toEqual([0, expect.stringContaining('Warning: left over')]);
  expect(output).not.toContain('kept');
});
