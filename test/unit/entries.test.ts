import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

/** The text of all that an entry loads. */
async function codeOf(entry) {
  const settings = { bundle: true, packages: 'external', platform: 'node', format: 'esm', logLevel: 'silent' };
  const { metafile } = await build({ ...settings, entryPoints: [`dist/${entry}.js`], write: false, metafile: true });
  return Object.keys(metafile.inputs)
    .map((file) => readFileSync(file, 'utf8').replaceAll('\\\n', ''))
    .join('\n');
}
const OF_REPORTS = [/<!doctype html>/i, /function updateBaseline\b/, /function writeAtomically\b/];
const reportCodeIn = (code) => OF_REPORTS.filter((pattern) => pattern.test(code));

test.each(['esm', 'cjs'])('in %s, no test file loads report code', async (format) => {
  for (const entry of ['src/index', 'vitest/setup', 'jest/setup', 'playwright/index'])
    expect(reportCodeIn(await codeOf(`${format}/${entry}`))).toEqual([]);
  expect(reportCodeIn(await codeOf('cjs/jest/reporter'))).toEqual(OF_REPORTS);
});

test('of the bundles for Vitest and Jest, only that for a page has the libraries', () => {
  const hasLibraries = (entry) => readFileSync(`dist/${entry}.js`, 'utf8').includes('LEAST_UPPER_BOUND');
  const bundles = ['esm/vitest/index', 'cjs/bundles/tests', 'esm/src/index', 'esm/vitest/browser'];
  expect(bundles.filter(hasLibraries)).toEqual(['esm/vitest/browser']);
});

test("the package is under 2.5 MB, and has the report's code once", () => {
  const under = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  const files = [...under('dist'), ...under('docs'), 'README.md', 'CONTRIBUTING.md', 'LICENSE', 'package.json'];
  expect(
    files.map((path) => statSync(path)).reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0),
  ).toBeLessThan(2_500_000);
  const withReports = files.filter(
    (path) => path.endsWith('.js') && reportCodeIn(readFileSync(path, 'utf8')).length > 0,
  );
  expect(withReports).toEqual([join('dist/cjs/bundles/main.js')]);
});
