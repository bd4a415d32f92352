import { choicesFor } from '../generated/random.js';
import { generateClocked } from './clocked.js';
import { NEEDS_NODE, PRELUDE, partsFor } from './parts.js';

const KINDS = [
  'sync',
  'sync',
  'async',
  'async',
  'async',
  'done',
  'generator',
  'concurrent',
  'retried',
  'skipped',
  'failing',
];

/**
 * One test file. A `calm` one has no part that could fail, so that a run of such files shows an exit code of 0.
 * `guilty` lists the tests that leave an error unhandled.
 */
export function generateFile({ runner, seed, index, calm, inBrowser = false }) {
  if (index % 5 === 1 && !inBrowser) return generateClocked({ runner, seed, index, calm });
  const { chance, pick, some } = choicesFor(seed, index);

  const name = `f${index}`;
  const isJest = runner === 'jest';
  const dom = chance(0.15) || inBrowser;
  const mayLeak = !calm && chance(0.4);
  const retries = chance(0.25);
  const guilty = [];
  let count = 0;

  function body(most, fits) {
    const parts = some(most, () => {
      for (;;) {
        const part = pick(partsFor(dom))(`<${name}.${count++}>`, { runner, dom });
        if (inBrowser && NEEDS_NODE.test(part.code)) continue;
        if (fits(part) && !(calm && part.red) && (mayLeak || !part.leaks)) return part;
      }
    }).sort((a, b) => Number(a.last === true) - Number(b.last === true));
    return { code: parts.map(({ code }) => `    ${code}`).join('\n'), leaks: parts.some(({ leaks }) => leaks) };
  }

  function test(kind = pick(KINDS)) {
    const title = `${kind} ${count++}`;
    const isSync = ['sync', 'done', 'generator'].includes(kind);
    const isConcurrent = kind === 'concurrent';
    // Jest 29 and 30.0 run concurrent tests beside all others, so their files have no part that needs to be alone.
    const fits = (part) =>
      !(isSync && part.waits) &&
      !((isConcurrent || (isJest && hasConcurrent)) && part.alone) &&
      !(kind === 'done' && part.last);
    if (isConcurrent && !hasConcurrent) return test('async');
    const { code, leaks } = body(4, fits);
    if (leaks) guilty.push(title);

    const async = `async () => {\n${code}\n  }`;
    if (kind === 'done') {
      return isJest
        ? `test('${title}', (done) => {\n${code}\n sleep().then(() => done()); });`
        : `test('${title}', () => new Promise((done) => {\n${code}\n sleep().then(() => done()); }));`;
    }
    if (kind === 'generator' && isJest)
      return `test('${title}', function* () {\n yield Promise.resolve();\n${code}\n });`;
    if (kind === 'failing')
      return `test.${isJest ? 'failing' : 'fails'}('${title}', async () => {\n${code}\n${calm || chance(0.6) ? "throw new Error('expected');" : ''} });`;
    if (kind === 'skipped')
      return isJest || chance(0.5)
        ? `test.skip('${title}', ${async});`
        : `test('${title}', async ({ skip }) => {\n${code}\n skip(); });`;
    if (kind === 'retried' && retries && !isJest) return `test('${title}', { retry: 1 }, ${async});`;
    if (isConcurrent) return `test.concurrent('${title}', ${async});`;
    return `test('${title}', ${isSync ? `() => {\n${code}\n  }` : async});`;
  }

  function hook(type) {
    // A wait after each test would let its leftover throw land in it, and so make it guilty.
    const fits = (part) => !part.red && !(hasConcurrent && part.alone) && !(part.waits && type === 'afterEach');
    return `${type}(async () => {\n${body(2, fits).code}\n  });`;
  }

  function block(depth) {
    const hooks = ['beforeAll', 'beforeEach', 'afterEach', 'afterAll'].filter(() => chance(0.2)).map(hook);
    const children = some(4, () => {
      if (depth < 2 && chance(0.2))
        return `describe${chance(0.15) ? '.skip' : ''}('block ${count++}', () => {\n${block(depth + 1)}\n});`;
      return hasConcurrent && chance(0.3) ? some(3, () => test('concurrent')).join('\n') : test();
    });
    return [...hooks, ...children].join('\n');
  }

  const hasConcurrent = chance(0.25);
  const header = [
    dom && !inBrowser && `/** @${runner}-environment jsdom */`,
    `const setImmediate = ${inBrowser ? 'globalThis.setTimeout' : "require('timers').setImmediate"};`,
    PRELUDE,
    retries && isJest && 'jest.retryTimes(1);',
    chance(0.3) && body(2, (part) => !part.waits && !part.red && !part.alone).code,
    !calm && chance(0.1) && `beforeAll(() => { Promise.reject(new Error('<${name}.outside>')); });`,
    chance(0.1) &&
      !hasConcurrent &&
      `{ let p; beforeAll(() => { p = Promise.reject(new Error('<${name}.caught>')); }); test('first', () => {}); test('catches', () => p.catch(() => {})); }`,
    chance(0.1) &&
      `{ const { error } = console; const guard = (...args) => error('guard:', ...args); console.error = guard; afterEach(() => expect(console.error).toBe(guard)); }`,
    chance(0.1) &&
      !hasConcurrent &&
      'beforeEach(() => { mocker.useFakeTimers(); }); afterAll(() => { mocker.useRealTimers(); });',
  ].filter((line) => line && !(calm && line.includes('.caught>')));

  // What is left over at the end of a file would land in the next one, or end the worker.
  const drain = 'afterAll(async () => { await settle(); await settle(); console.log(JSON.stringify(reads)); });';
  const tests = `${block(0)}\ntest('last', () => {});`;
  return { name, guilty, retries, source: [...header, ...(isJest ? [tests, drain] : [drain, tests])].join('\n') };
}
