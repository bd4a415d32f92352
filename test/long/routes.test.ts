import { describe, expect, test } from 'vitest';
import { createProject, majorOf, RUNNERS, runSample, sample } from '../support/project';

const STRICT = "{ unclaimed: 'fail' }";
const jsdomIn = (runner) => (runner === 'jest' ? { testEnvironment: 'jsdom' } : { environment: 'jsdom' });

describe.each(RUNNERS)('%s', (runner) => {
  test('every route to the console is seen by a matcher and by strict mode, or both say that it is not', async () => {
    const before = 'globalThis.early = { warn: console.warn.bind(console), error: console.error };';
    const source = `
      import nodeConsole, { Console } from 'node:console';
      import { setup } from 'expect-faults/${runner}';
      const bound = console.warn.bind(console);
      const swapped = (other) => () => { const own = console; globalThis.console = other; console.warn('w'); globalThis.console = own; };
      const routes = {
        'bound before the setup': () => early.warn('w'),
        'bound before a later setup': () => { const undo = setup({ unclaimed: 'fail', notices: true }); bound('w'); undo(); },
        "Node's module": () => nodeConsole.warn('w'),
        "swapped for Node's": swapped(nodeConsole),
        'swapped for a new one': swapped(new Console(process.stdout)),
        'a script': () => document.body.append(Object.assign(document.createElement('script'), { textContent: 'console.warn("w")' })),
        'a handler': () => { document.body.innerHTML = '<button onclick="console.warn(\\'w\\')">'; document.querySelector('button').click(); },
      };
      for (const [name, route] of Object.entries(routes)) {
        test('matched: ' + name, () => expect(route).toEmitExactFaults([{ message: /^w$/, level: 'warning', where: ({ stack }) => stack.includes('a.test.ts') }]));
        test('fails: ' + name, route);
      }
      test('an early error is no absence of errors', () => { expect(() => expect(() => early.error('e')).not.toEmitError()).toThrow(); faults.claim(); });
      test('fails: swapped for an object', () => { globalThis.console = { ...console, warn() {} }; console.warn('w'); });
      test('which in the next test keeps a call back', () => console.warn('w'));`;
    const { tests, failure, output } = await runSample(runner, source, {
      before,
      setup: STRICT,
      config: jsdomIn(runner),
    });
    expect(Object.keys(tests).length, output).toBe(17);
    for (const [title, status] of Object.entries(tests))
      expect(status, `${title}\n${output}`).toBe(title.startsWith('fails') ? 'failed' : 'passed');
    expect(failure('fails: swapped for an object')).toContain('It cannot tell');
  });

  test.each(['before', 'after'])(
    'a console filter %s the setup silences its noise, and is never the cause',
    async (order) => {
      const filter =
        "const { warn } = console; console.warn = (...args) => { if (!String(args[0]).includes('noise')) warn(...args); };";
      const source = `
      test('noise', () => console.warn('noise'));
      test('signal', () => console.warn('signal'));
      test('one fault', () => expect(() => console.warn('w')).toEmitExactFaults([{ file: 'a.test.ts' }]));`;
      const { failed, failure, output } = await runSample(runner, source, { [order]: filter, setup: STRICT });
      expect(failed, output).toEqual(['signal']);
      expect(failure('signal')).toMatch(/signal\n +a\.test\.ts:3:/);
      expect(failure('signal')).not.toContain('setup.ts');
    },
  );

  test.each(['before', 'after'])('with zone.js loaded %s the setup', async (order) => {
    const source = `
      test('awaited', async () => { await expect(async () => console.warn('w')).toEmitWarning('w'); });
      test('fails: not awaited', () => { expect(async () => {}).not.toEmitWarning(); });
      test('one throw', async () => { setTimeout(() => { throw new Error('boom'); }); await sleep(10); expect(faults).toHaveExactFaults(['boom']); });
      test('one rejection', () => expect(async () => void Promise.reject(new Error('lost'))).toEmitExactFaults([{ channel: 'rejection', message: 'lost' }]));`;
    const zone = `import 'zone.js'; ${runner === 'jest' ? "import 'zone.js/testing';" : ''}`;
    const { failed, tests, output } = await runSample(runner, source, {
      [order]: zone,
      setup: STRICT,
      config: jsdomIn(runner),
    });
    expect([failed, Object.keys(tests).length], output).toEqual([['fails: not awaited'], 4]);
  });

  test.each(['warn', 'strict', 'none', 'warn-with-error-code'])(
    'one rejection is one fault under --unhandled-rejections=%s',
    async (mode) => {
      const source = `
      test('an error', () => expect(async () => void Promise.reject(new Error('once'))).toEmitExactFaults([{ channel: 'rejection' }]));
      test('any value', () => expect(async () => void Promise.reject('text')).toEmitExactFaults([{ channel: 'rejection', message: /^text$/ }]));`;
      const { code, output } = await runSample(runner, source, {
        setup: STRICT,
        env: { NODE_OPTIONS: `--unhandled-rejections=${mode}` },
      });
      expect([code, output]).toEqual([0, expect.not.stringMatching(/Warning|waiting for rejections/)]);
    },
  );

  test("the runner's own warnings, and those that are switched off, fail no strict test", async () => {
    // From version 4 on, Vitest filters this warning out in every pool.
    const hidden = 'VM Modules is an experimental feature and might change at any time';
    const ofVitest = majorOf('vitest') >= 4 ? `process.emitWarning('${hidden}');` : '';
    const source = `
      test('switched off', () => { process.emitWarning('a', { code: 'NOISE' }); process.emitWarning('b', 'NoisyWarning'); });
      test("the runner's", async () => { ${runner === 'jest' ? "await import('node:path');" : ofVitest} });
      test('any other', () => process.emitWarning('c', 'ExperimentalWarning'));`;
    const env = { NODE_OPTIONS: '--disable-warning=NOISE --disable-warning NoisyWarning --experimental-vm-modules' };
    const { failed, output } = await runSample(runner, source, { setup: STRICT, env });
    expect(failed, output).toEqual(['any other']);
    expect(output).not.toContain('This file left');
  });

  test('all of it works with fs mocked after the setup, in a file that had loaded nothing else', async () => {
    const source = `const mockFs = require('mock-fs');
      test('a', () => {
        (globalThis.vi ?? jest).resetModules();
        mockFs({});
        try { expect(() => console.warn('w')).toEmitWarning({ origin: 'self' }); } finally { mockFs.restore(); }
      });`;
    const { code, output } = await createProject(runner, { 'a.test.js': source }).run();
    expect(code, output).toBe(0);
  });
});

test('Vitest without isolation: a method that a cached logger bound in an earlier file is seen', async () => {
  const source = sample(`globalThis.cached ??= { warn: console.warn.bind(console) };
    test('seen', () => expect(() => cached.warn('w')).toEmitExactFaults([{ level: 'warning', args: ['w'] }]));`);
  const config = { isolate: false, fileParallelism: false };
  const { code, output } = await createProject(
    'vitest',
    { 'a.test.js': source, 'b.test.js': source },
    { config },
  ).run();
  expect(code, output).toBe(0);
});
