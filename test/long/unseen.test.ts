import { describe, expect, test } from 'vitest';
import { createProject, expectFailuresByTitle, majorOf, RUNNERS, runSample, sample } from '../support/project';
import { unwrapped } from '../support/reporting';

const STRICT = "{ unclaimed: 'fail' }";

describe.each(RUNNERS)('%s', (runner) => {
  test('a console that is sent on to a logger hides nothing, and a filter still does', async () => {
    const redirects = {
      'fails: winston': '(...args) => logger.warn(args.join())',
      'fails: a bound method of pino': 'pino.error.bind(pino)',
      'fails: pino behind a filter': "((own) => (text) => { if (text) own.error(text); })(require('pino')())",
      'fails: winston behind a filter and a function': '(text) => { if (text) toWinston(text); }',
      'fails: a file behind a filter and a function': '(text) => { if (text) toFile(text); }',
      'fails: later, behind a filter and a function': '(text) => { if (text) toTimer(text); }',
      'a queue': '(text) => { queue.push(text); }',
      'a condition that only formats':
        "(text) => { const line = text || ''; keep(typeof line === 'string' ? line : ''); }",
      'an optional call': '(text) => { if (text) silent.warn?.(text); }',
      'a filter that names a logger in a text': "(text) => { if (text === 'logger.warn()') warn(text); }",
      'a filter': "(...args) => { if (!args[0].includes('noise')) warn.apply(console, args); }",
      'a filter in front of a saved console': '(text) => /noise/.test(text) || originalConsole.warn(text)',
      'a function that does nothing': '() => {}',
    };
    const blocks = Object.entries(redirects).map(
      ([title, fn]) => `describe('', () => {
        beforeAll(() => { console.warn = ${fn}; }); afterAll(() => { console.warn = warn; });
        test('${title}', () => { console.warn('noise'); });
        test('asserted: ${title}', () => expect(() => console.warn('noise')).toEmitExactFaults(['noise']));
      });`,
    );
    const source = `const winston = require('winston'), pino = require('pino')(), queue = [];
      const logger = winston.createLogger({ transports: [new winston.transports.Console()] });
      const { warn } = console, originalConsole = { warn };
      const keep = (text) => queue.push(text), silent = { warn() {} };
      const toWinston = (text) => logger.warn(text), toTimer = (text) => setTimeout(() => text);
      const toFile = (text) => require('fs').appendFileSync('log.txt', text);
      ${blocks.join('\n')}
      describe('', () => {
        const own = require('pino')();
        beforeAll(() => { console.warn = (text) => own.error(text); }); afterAll(() => { console.warn = warn; });
        test('fails: a call that pino queues', () => { faults.allow('first'); console.warn('first'); console.warn('second'); });
      });
      describe('', () => {
        beforeEach(() => { console.warn = (text) => logger.warn(text); }); afterEach(() => { console.warn = warn; });
        test('fails: for one test', () => { console.warn('noise'); });
      });
      test('a spy made by hand', () => { console.warn = (text) => queue.push(text); console.warn('noise'); onlyOnce = () => { console.warn = warn; }; });
      let onlyOnce; afterEach(() => onlyOnce?.());
      describe('', () => {
        const { emitWarning } = process;
        beforeAll(() => { process.emitWarning = (text) => logger.warn(text); }); afterAll(() => { process.emitWarning = emitWarning; });
        test("fails: Node's warnings", async () => { process.emitWarning('noise'); await sleep(5); });
      });`;
    const result = await runSample(runner, source, { setup: STRICT });
    expectFailuresByTitle(result, 30);
    expect(result.failure('fails: for one test')).toContain('left 1 fault unclaimed');
  });

  test('under a Promise polyfill, absence and strict mode say that they cannot tell', async () => {
    const source = `const native = Promise;
      describe('a polyfill', () => {
        beforeEach(() => { globalThis.Promise = require('promise'); }); afterEach(() => { globalThis.Promise = native; });
        test('fails: absence', async () => { await expect(async () => void Promise.reject(new Error('lost'))).not.toEmitError(); });
        test('unless accepted: a quiet test', () => expect(faults).not.toHaveWarning());
      });
      test('a subclass', () => { globalThis.Promise = class extends native {}; expect(faults).not.toHaveError(); });`;
    const run = (match) =>
      runSample(runner, source, { setup: `{ unclaimed: 'fail', rules: [{ match: ${match}, action: 'ignore' }] }` });
    const [wide, named] = await Promise.all([run("{ level: 'fatal' }"), run("{ code: 'PROMISE_POLYFILL' }")]);
    expect([wide.failed, named.failed], wide.output).toEqual([
      ['fails: absence', 'unless accepted: a quiet test'],
      ['fails: absence'],
    ]);
    expect(unwrapped(named.failure('fails: absence'))).toContain("It cannot tell. The global Promise is a library's");
    expect(wide.failure('unless accepted: a quiet test')).toContain(
      "{ match: { code: 'PROMISE_POLYFILL' }, action: 'ignore' }",
    );
  });

  test('an async thrownBy that nobody awaits fails its test, even if it would pass', async () => {
    const source = `import { thrownBy } from 'expect-faults';
      const save = async () => { await sleep(5); throw new RangeError('full'); };
      test('awaited', async () => { expect((await thrownBy(save, RangeError)).message).toBe('full'); });
      test('returned', () => thrownBy(save).then((error) => expect(error.message).toBe('full')));
      test('resolves', () => expect(thrownBy(save)).resolves.toBeInstanceOf(RangeError));
      test('fails: pending', () => { thrownBy(() => sleep(50), RangeError); });
      test('fails: settled', async () => { thrownBy(save); await sleep(30); });
      test('fails: a chain that is not returned', () => { thrownBy(save).then(() => {}); });`;
    const result = await runSample(runner, source);
    expectFailuresByTitle(result, 6);
    expect(unwrapped(result.failure('fails: pending'))).toMatch(
      /thrownBy\(fn, pattern\) at a\.test\.ts:6:.*Put await in front of thrownBy/,
    );
  });
});

describe("a log in the runner's own matchers", () => {
  const LOGS = {
    faults: 'faults',
    filtered: "faults.filter('w')",
    claimed: 'faults.claim()',
    captured: 'capture(raise).faults',
    spread: '[...faults]',
  };
  const FAILING = [
    'expect(log).toEqual([])',
    "expect(log).toEqual([{ message: 'other' }])",
    'expect(log).toStrictEqual([])',
    'expect(log).toBe(null)',
    'expect([]).toEqual(log)',
    'expect(log).not.toEqual(log)',
    'expect({ log }).toEqual({ log: [] })',
    'expect(new Map([[1, log]])).toEqual(new Map())',
    "expect(log).toMatchObject([{ message: 'other' }])",
    "expect(log).toEqual([expect.objectContaining({ message: 'other' })])",
    'expect(log).toHaveLength(0)',
    "expect(log).toContain('w')",
    "expect(log).toContainEqual('w')",
    "expect(log).toHaveProperty('0.message', 'other')",
    'expect(log).toBeUndefined()',
    "expect(log.at(0)).toEqual({ message: 'other' })",
    "expect(log.at(0)).toMatchObject({ message: 'other' })",
    'expect(log.at(0)).toBe(null)',
    "expect(log).toMatchInlineSnapshot('[]')",
    'const spy = mocker.fn(); spy(log); expect(spy).toHaveBeenCalledWith([])',
  ];
  const tests = Object.entries(LOGS).flatMap(([name, log]) => [
    ...FAILING.map(
      (code, index) => `test('fails: ${name} ${index}', () => { raise(); const log = ${log}; ${code}; });`,
    ),
    `test('a snapshot of ${name}', () => { raise(); expect(${log}).toMatchSnapshot(); });`,
  ]);
  // No runner can send these arguments to its main process.
  const source = sample(`const odd = { big: 1n, fn() {} }; odd.self = odd; const raise = () => console.warn('w', odd);
    afterEach(() => { faults.claim(); }); ${tests.join('\n')}`);
  const inHook = sample(
    "test('passes', () => {}); afterAll(() => { console.warn('w', 1n); expect(faults).toEqual([]); });",
  );

  test.each([
    ['jest', ['--runInBand'], {}],
    ['jest', ['--maxWorkers=2', '--no-cache'], {}],
    // Jest 29 cannot send any asymmetric matcher from a thread.
    ...(majorOf('jest') > 29 ? [['jest', ['--maxWorkers=2', '--no-cache'], { workerThreads: true }]] : []),
    ['vitest', ['--pool=forks'], {}],
    ['vitest', ['--pool=threads'], {}],
  ])('fails in the ordinary way, in %s %j %j', async (runner, args, config) => {
    const project = createProject(runner, { 'a.test.js': source, 'b.test.js': inHook }, { config });
    const result = await project.run({ args: [...args, '--testTimeout=30000'], env: { CI: '' } });
    expectFailuresByTitle(result, tests.length + 1);
    expect(result.output).not.toMatch(/Nothing is recording|TypeError|DataCloneError|Unhandled/);
    expect(result.output).toMatch(/\+ +"message": "w /);
  });
});
