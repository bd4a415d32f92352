import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

/** The source files in all that an entry loads. The bundles name each in a comment. */
async function sourcesOf(entry) {
  const { metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    write: false,
    metafile: true,
  });
  return Object.keys(metafile.inputs).flatMap(
    (file) => readFileSync(file, 'utf8').match(/(?<=^\/\/ )src\/\S+/gm) ?? [],
  );
}
const isReportCode = (source) => /^src\/(report\/|baseline\/update|platform\/write)/.test(source);

test.each(['esm', 'cjs'])('in %s, only the reporters load report code', async (format) => {
  for (const entry of ['src/index', 'vitest/setup', 'jest/setup']) {
    expect((await sourcesOf(`dist/${format}/${entry}.js`)).filter(isReportCode)).toEqual([]);
  }
  expect((await sourcesOf(`dist/${format}/jest/reporter.js`)).filter(isReportCode)).toContain('src/report/html.ts');
});

test('only a page loads the libraries that are bundled for it', () => {
  const hasLibraries = (entry) => readFileSync(`dist/${entry}.js`, 'utf8').includes('// node_modules/');
  expect(['esm/vitest/index', 'cjs/jest/setup', 'esm/src/index', 'esm/vitest/browser'].filter(hasLibraries)).toEqual([
    'esm/vitest/browser',
  ]);
});
