// The library's own work is not to be felt by the code under test.
import { describe, expect, test } from 'vitest';
import { COUNTED_KINDS, COUNTING, TRAPPED_KINDS } from '../support/counting';
import { createProject, RUNNERS, runSample } from '../support/project';
import { reportingProject } from '../support/reporting';

const countsIn = (output) => JSON.parse(/reads (\{.*\})/.exec(output)[1]);
const logging = (kinds, call = 'console.warn') => `${COUNTING}
  test('logs', () => { for (const kind of ${JSON.stringify(kinds)}) ${call}(...counting(kind)); });
  afterAll(async () => void (await new Promise((resolve) => setTimeout(resolve, 1)), process.stderr.write('reads ' + JSON.stringify(reads) + '\\n')));`;
const HOOKS = ['toString', 'valueOf', 'toJSON', 'inspect'];

describe.each(RUNNERS)('%s', (runner) => {
  const bareCounts = async (source, args) =>
    countsIn((await createProject(runner, { 'a.test.js': source }, { setup: false }).run({ args })).output);

  test.each([[[]], [['--silent']]])(
    'with the reporter and %j, no code of a logged value runs more often',
    async (args) => {
      const source = logging([...COUNTED_KINDS, ...TRAPPED_KINDS]);
      const project = reportingProject(runner, { 'a.test.js': source }, { setup: undefined });
      const { output } = await project.run({ args });
      expect(countsIn(output)).toEqual(await bareCounts(source, args));
      const { faults } = project.report();
      expect(faults).toHaveLength(COUNTED_KINDS.length + TRAPPED_KINDS.length);
      if (args.length === 0)
        expect(faults.slice(1, 4).map(({ message }) => message)).toEqual(['text', '1 2', '"json"']);
    },
  );

  test.each([
    ['held', "{ unclaimed: 'print', limit: 100 }", ''],
    ['echoed', '{ echo: true, limit: 100 }', ''],
    ['in a baseline', "{ baseline: 'none.json', unclaimed: 'print' }", ''],
    [
      'passed on by a filter',
      '{ limit: 100 }',
      '{ const { warn } = console; console.warn = (...args) => args.length && warn(...args); }',
    ],
  ])('a hook runs once for a fault that is %s', async (_, setup, head) => {
    const { output } = await createProject(runner, { 'a.test.js': head + logging(HOOKS) }, { setup }).run();
    expect(countsIn(output)).toEqual({ toString: 1, valueOf: 2, toJSON: 1, inspect: 1 });
  });

  // Node refuses an Error of Jest's sandbox.
  test.runIf(runner === 'vitest')("nor do the getters of one of Node's warnings", async () => {
    const source = logging(['error', 'context'], 'process.emitWarning');
    const { output } = await reportingProject(runner, { 'a.test.js': source }, { setup: undefined }).run();
    expect(countsIn(output)).toEqual(await bareCounts(source));
  });

  test("and once for a group's title", async () => {
    const { output } = await runSample(runner, logging(['toString'], 'console.group'));
    expect(countsIn(output)).toEqual({ toString: 1 });
  });

  test('a test that loads the log later reads what the console wrote, and the getters of the error', async () => {
    const source = `
      class Lazy extends Error { get code() { return 'LAZY'; } }
      test('late', async () => {
        const state = { step: 1 };
        console.warn(state, new Lazy('x'));
        state.step = 2;
        const { faults } = ${runner === 'jest' ? "require('expect-faults')" : "await import('expect-faults')"};
        expect(faults).toHaveWarning({ message: '{ step: 1 }', code: 'LAZY' });
      });`;
    const { code, output } = await createProject(runner, { 'a.test.js': source }).run();
    expect(code, output).toBe(0);
  });

  test("an entry under a message that only the value's hooks give still admits its fault", async () => {
    const source =
      "test('old', () => console.warn('%s', { toString: () => 'user 7' }, Object.assign(new Error('gone'), { status: 410 })));";
    const files = { 'a.test.js': { 'a.test.js': { 'user 7 Error: gone': { count: 1 } } } };
    const baseline = JSON.stringify({ version: 1, files });
    const { code, output } = await reportingProject(runner, {
      'a.test.js': source,
      'faults.baseline.json': baseline,
    }).run();
    expect(code, output).toBe(0);
  });
});

describe.each(RUNNERS)('%s, with the globals', (runner) => {
  test('that a test has replaced, a warning goes through none of them', async () => {
    const source = `
      test('asserts', () => {
        const used = [];
        const names = ['Map', 'Set', 'RegExp', 'URL', 'TextDecoder', 'Date', 'String', 'Object', 'Array', 'Reflect'];
        const found = names.map((name) => [name, globalThis[name]]);
        const spies = [mocker.spyOn(JSON, 'stringify'), mocker.spyOn(Date, 'now'), mocker.spyOn(Error, 'captureStackTrace')];
        const { get } = Reflect;
        const watch = (name) => ({ get: (target, key) => (used.push(name), get(target, key)), apply: () => used.push(name), construct: () => (used.push(name), {}) });
        for (const [name, value] of found) if (value) globalThis[name] = new Proxy(value, watch(name));
        try {
          console.warn('old', { a: 1 });
          record('older');
        } finally {
          for (const [name, value] of found) globalThis[name] = value;
        }
        const calls = spies.map((spy) => spy.mock.calls.length);
        mocker.restoreAllMocks();
        expect([used, calls]).toEqual([[], [0, 0, 0]]);
        expect(faults).toHaveExactFaults([{ message: 'old', file: 'a.test.ts' }, 'older']);
      });`;
    const { code, output } = await runSample(runner, source);
    expect(code, output).toBe(0);
  });

  test("that a test has locked, nothing of the library's is thrown into its call", async () => {
    const source = `
      test('locked', () => {
        Object.defineProperty(Error, 'stackTraceLimit', { writable: false });
        try {
          expect(() => console.warn('old')).toEmitWarning({ message: 'old', file: 'a.test.ts' });
          passThrough(() => console.warn('on'));
        } finally {
          Object.defineProperty(Error, 'stackTraceLimit', { writable: true });
        }
      });`;
    const { code, output } = await runSample(runner, source);
    expect(code, output).toBe(0);
  });
});
