import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { COVERAGE } from '../planted/disguise';
import { createProject, expectFailuresByTitle, isInstalled, RUNNERS, runSample, sample } from '../support/project';
import { reportingProject, unwrapped } from '../support/reporting';

const STRICT = "{ unclaimed: 'fail' }";
const WITH_COVERAGE = [
  ['with coverage', { coverage: true }],
  ['with both', { coverage: true, target: 'es5' }],
];

describe.each(RUNNERS)('%s', (runner) => {
  test('the summary says whose console function has kept back how many calls, which fail nothing', async () => {
    const silent = "mocker.spyOn(console, 'error').mockImplementation(() => {})";
    const noisy = "test.each([1, 2])('noisy %i', () => { console.error('e'); });";
    const sources = {
      leaked: `test('leaks', () => { ${silent}; console.error('e'); }); ${noisy}`,
      each: `beforeEach(() => { ${silent}; }); afterEach(() => { mocker.restoreAllMocks(); }); ${noisy}`,
      choosy: `const { error } = console; beforeAll(() => { mocker.spyOn(console, 'error').mockImplementation((text) => text === 'e' || error(text)); });
        ${noisy} test('passed on', () => expect(() => console.error('other')).toEmitError());`,
      empty: `console.error = function mute() {}; ${noisy} test('asserted', () => expect(() => console.error('e')).toEmitError());`,
      copy: `beforeEach(() => { globalThis.console = { ...console, error: (text) => void text }; }); ${noisy}`,
      own: "test('own', () => { console.error = () => {}; });",
      proxy: `globalThis.console = new Proxy(console, { get: (real, key) => (key === 'error' ? () => {} : real[key]) });
        test('absence', () => expect(() => expect(faults).not.toHaveError()).toThrow('cannot tell'));`,
      quiet: `beforeAll(() => { ${silent}; }); test('absence', () => expect(faults).not.toHaveError());`,
      through: `beforeAll(() => { const { error } = console; mocker.spyOn(console, 'error').mockImplementation((...args) => error(...args)); });
        test('a count', () => { console.error('e'); expect(faults).toHaveExactFaults(['e']); });`,
    };
    const files = Object.fromEntries(
      Object.entries(sources).map(([name, source]) => [`${name}.test.js`, sample(source)]),
    );
    const project = reportingProject(runner, files, { setup: STRICT, reporter: { html: 'faults.html' } });
    const { code, output } = await project.run();
    const lines = [
      'leaked.test.js: a mock on console.error kept back 3 calls',
      'choosy.test.js: a mock on console.error kept back 2 calls',
      'copy.test.js: your function on console.error kept back 2 calls',
      'each.test.js: a mock on console.error kept back 2 calls',
      'empty.test.js: your function mute on console.error kept back 2 calls',
      "own.test.js: a test's own function on console.error could not be watched",
      "proxy.test.js: a test's own function on console.error could not be watched",
    ];
    expect([code, output.match(/\S+: .* on console.*/g)], output).toEqual([0, lines]);
    expect(project.read('faults.html')).toContain(lines[0]);
  });

  test.each([
    ['as written', {}],
    ['for ES5', { target: 'es5' }],
    ...(runner === 'jest' || isInstalled('@vitest/coverage-istanbul') ? WITH_COVERAGE : []),
  ])(
    "absence holds under a helper's function that passes all on, and only there: %s",
    async (_, { coverage, target }) => {
      const helper = `export const tap = (real, seen) => (...args) => { real(...args); seen.push(args); };
      export const first = (real) => function (text, ...rest) { /* if */ real.call(console, text, ...rest); };
      export const headed = (real) => (...args) => real('[app]', ...args);
      export const chooses = (real) => (...args) => { if (args[0] !== 'noise') real(...args); };
      export const counts = (real, seen) => (...args) => { seen.push(args); real(...args); };`;
      const source = `import * as tools from './tools.js';
      test.each(['tap', 'first', 'headed', 'fails: chooses', 'fails: counts'])('%s', (title) => {
        const [real, seen] = [console.warn, []];
        console.warn = tools[title.replace('fails: ', '')](real, seen);
        try { expect(faults).not.toHaveWarning(); } finally { console.warn = real; expect(seen).toEqual([]); }
      });`;
      const compilerOptions = { target, module: 'esnext', downlevelIteration: true };
      const files = {
        'a.test.js': sample(source),
        'tools.js': target ? ts.transpile(helper, compilerOptions) : helper,
      };
      const result = await createProject(runner, files).run({ args: coverage ? COVERAGE[runner] : [] });
      expectFailuresByTitle(result, 5);
      expect(result.failure('fails: counts')).toContain('cannot tell');
    },
  );

  test('a guard that checks its place works from a hook, and from a setup file is told the way out', async () => {
    const check =
      "afterEach(() => { if (console.error !== guard) throw new Error('console.error was left mocked'); });";
    const source = `const guard = Object.assign(() => void guard.calls++, { calls: 0 });
      describe('', () => {
        const { error } = console;
        beforeEach(() => { console.error = guard; }); afterAll(() => { console.error = error; }); ${check}
        beforeEach(() => { console.error('in a later hook'); });
        test('from a hook', () => { console.error('kept'); expect(faults).toHaveExactFaults(['later hook', 'kept']); expect(console.error.calls).toBe(2); });
        (test.fails ?? test.failing)('also where the test throws', () => { throw new Error('expected'); });
      });
      describe('', () => {
        beforeAll(() => { console.error = guard; }); ${check}
        test('fails: from before', () => {});
      });
      test('fails: by itself', () => expect(1).toBe(2));
      test('fails: under a spy', () => { const spy = mocker.spyOn(console, 'warn'); console.warn('w'); spy.mockRestore(); });`;
    const result = await runSample(runner, source, { setup: STRICT });
    expectFailuresByTitle(result, 5);
    expect(unwrapped(result.failure('fails: from before'))).toContain('"From a guard of your own"');
    expect(result.failure('fails: by itself')).not.toContain('guard');
    expect(result.failure('fails: under a spy')).toContain('an assertion on a spy claims nothing');
  });
});
