import { test } from 'vitest';
import { createProject, expectFailuresByTitle, isInstalled } from '../support/project';

const ENVIRONMENTS = ['jest-environment-node', 'jest-environment-jsdom', '@happy-dom/jest-environment'];
const STRICT = "{ unclaimed: 'fail' }";

const WORKS = `const { faults } = require('expect-faults');
  test('claims in NAME', () => { console.warn('a'); expect(faults).toHaveWarning('a'); });
  test('fails on a warning in NAME', () => console.warn('b'));`;
const twoFiles = (source) =>
  Object.fromEntries(['a', 'b'].map((name) => [`${name}.test.js`, source.replaceAll('NAME', name)]));

test.each(ENVIRONMENTS.filter(isInstalled))('in %s, Jest does not compile the bundle', async (testEnvironment) => {
  const files = twoFiles(`${WORKS}
    test('has the loader alone in NAME', () => {
      const bundles = Object.keys(require.cache).flatMap((path) => /expect-faults.dist.cjs.bundles.(.*)/.exec(path)?.[1] ?? []);
      expect(bundles).toEqual(['tests-loader.js']);
    });`);
  const project = createProject('jest', files, { setup: STRICT, config: { testEnvironment } });
  expectFailuresByTitle(await project.run({ args: ['--runInBand'] }), 6);
});

test.each([
  ['throws', "() => { throw new Error('no files'); }"],
  ['gives another text', "() => 'exports.other = 1;'"],
  ['gives nothing', '() => {}'],
])('the library loads while a stub of readFileSync %s', async (_, stub) => {
  const before = `const fs = require('fs'); const real = fs.readFileSync; fs.readFileSync = ${stub};
    try { require('expect-faults/jest'); } finally { fs.readFileSync = real; }`;
  const project = createProject('jest', twoFiles(WORKS), { before, setup: STRICT });
  expectFailuresByTitle(await project.run({ args: ['--runInBand'] }), 4);
});

test('a spy on readFileSync does not hear of the bundle', async () => {
  const source = `test('is unheard', () => {
    const spy = jest.spyOn(require('fs'), 'readFileSync');
    require('expect-faults');
    expect(spy.mock.calls.filter(([path]) => /bundles/.test(path))).toEqual([]);
  });`;
  expectFailuresByTitle(await createProject('jest', { 'a.test.js': source }, { setup: false }).run(), 1);
});
