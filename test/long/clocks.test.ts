// Clocks that fake `process.nextTick`, which Node and Vitest use too.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLOCKS, clockHooks, SLOW } from '../support/clocks';
import { filesIn } from '../support/markdown';
import { pluginProject } from '../support/plugin';
import { createProject, expectFailuresByTitle, PRELUDE, repo } from '../support/project';

const HEAD = `${PRELUDE} const realTick = process.nextTick;`;
const LAST = (title) => `test('${title} leaves no fake', () => expect(process.nextTick).toBe(realTick));`;

const unaware = (name, span) => `${HEAD}
  describe('clock', () => {
    ${clockHooks(name, span)}
    test.each([1, 2, 3])('${name} ${span} slow %i', () => { ${SLOW} });
    test.each(Array.from({ length: 100 }, (_, index) => index))('${name} ${span} quick %i', () => {});
  });
  ${LAST(`${name} ${span}`)}`;

const asserting = (name, span) => `import { capture, faults } from 'expect-faults'; ${HEAD}
  describe('clock', () => {
    ${clockHooks(name, span)}
    test.each([1, 2, 3])('${name} ${span} asserts %i', async () => {
      ${SLOW}
      console.log('a message to the main process');
      await expect(async () => process.emitWarning('old')).toEmitWarning('old');
      await expect(async () => void Promise.reject(new Error('lost'))).toEmitError('lost');
      expect((await capture(async () => console.warn('w'))).faults).toHaveLength(1);
      await faults.settled();
    });
  });
  ${LAST(`${name} ${span} asserting`)}`;

const filesOf = (...kinds) =>
  Object.fromEntries(
    Object.keys(CLOCKS).flatMap((name) =>
      ['Each', 'All'].flatMap((span) =>
        kinds.map((kind) => [`${kind.name}-${name}-${span}.test.js`, kind(name, span)]),
      ),
    ),
  );
const [UNAWARE, ASSERTING] = [6 * 104, 6 * 4];

describe.each(['forks', 'threads', 'vmForks', 'vmThreads'])('the pool %s', (pool) => {
  test.each([
    ['{}', 'isolate: true'],
    ["{ unclaimed: 'fail' }", `isolate: ${pool.startsWith('vm')}`],
  ])('ends, and leaks no fake, with %s and %s', async (options, isolate) => {
    const result = await pluginProject(options, filesOf(unaware, asserting), `pool: '${pool}', ${isolate}`).run();
    expectFailuresByTitle(result, UNAWARE + ASSERTING);
    expect(result.code, result.output).toBe(0);
  });
});

test('so does Jest', async () => {
  const result = await createProject('jest', filesOf(unaware, asserting), { setup: "{ unclaimed: 'fail' }" }).run();
  expectFailuresByTitle(result, UNAWARE + ASSERTING);
});

test('as without the plugin, a concurrent test can spy on nextTick', async () => {
  const source = `describe.concurrent('', () => {
    test('ticks', async () => {});
    test('ticks', async () => { for (let i = 0; i < 200; i++) await null; require('sinon').spy(process, 'nextTick').restore(); });
  });`;
  const files = { 'a.test.js': source };
  const config = { pool: 'threads' };
  const bare = await createProject('vitest', files, { setup: false, config }).run();
  const ours = await pluginProject('{}', files, "pool: 'threads'").run();
  expect([ours.tests, bare.tests], ours.output).toEqual([{ ticks: 'passed' }, { ticks: 'passed' }]);
});

test.each([
  ["require('sinon').useFakeTimers({ toFake: ['setTimeout', 'setImmediate', 'Date'] });"],
  ["vi.stubGlobal('setTimeout', () => {}); vi.stubGlobal('setImmediate', vi.fn());"],
])('a wait ends after an earlier setup file has run %s', async (before) => {
  const source = "test('waits', () => expect(async () => console.warn('w')).toEmitWarning('w'));";
  const project = createProject('vitest', { 'a.test.js': source }, { before, setup: "{ unclaimed: 'fail' }" });
  expectFailuresByTitle(await project.run(), 1);
});

test("the README's first example runs in a suite that uses sinon's clock", async () => {
  const files = filesIn(readFileSync(join(repo, 'README.md'), 'utf8'));
  const source = `${files['parse.test.js']}
    ${clockHooks('sinon', 'Each')}
    test.each([1, 2])('slow %i', () => { ${SLOW} });`;
  const { code, output } = await createProject('vitest', { ...files, 'parse.test.js': source }).run();
  expect([code, output]).toEqual([0, expect.stringMatching(/Tests +3 passed/)]);
});
