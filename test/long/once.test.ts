import { expect, test } from 'vitest';
import { pluginProject } from '../support/plugin';
import { createProject, expectFailuresByTitle } from '../support/project';

const LIBRARY = {
  'node_modules/old/package.json': '{ "exports": { ".": "./index.mjs", "./common": "./index.cjs" } }',
  'node_modules/old/index.mjs':
    "import { deprecate } from 'node:util'; export const old = deprecate(() => {}, 'old', 'OLD');",
  'node_modules/old/index.cjs': "exports.old = require('util').deprecate(() => {}, 'old', 'OLD');",
};
const filesWith = (head) => {
  const tests = (name) => `${head}
    test.each([1, 2])('${name} %i', () => expect(() => [old(), old()]).toEmitExactFaults([{ code: 'OLD' }]));`;
  return { ...LIBRARY, 'a.test.js': tests('a'), 'b.test.js': tests('b') };
};

test.each(["pool: 'forks', isolate: false", "pool: 'threads'", "pool: 'vmThreads'", "pool: 'vmForks'"])(
  "oncePer: 'test' holds across the files of one worker, with %s",
  async (settings) => {
    const files = filesWith("import { old } from 'old';");
    const project = pluginProject("{ oncePer: 'test' }", files, `${settings}, fileParallelism: false`);
    expectFailuresByTitle(await project.run(), 4);
  },
);

test('and in Jest', async () => {
  const files = filesWith("const { old } = require('old/common');");
  const { code, output } = await createProject('jest', files, { setup: "{ oncePer: 'test' }" }).run({
    args: ['--runInBand'],
  });
  expect([code, output]).toEqual([0, expect.stringContaining('4 passed')]);
});
