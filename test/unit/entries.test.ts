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

test.each(['esm/vitest/setup', 'cjs/jest/setup'])(
  '%s compiles no matcher, pattern, stack parser, baseline or library',
  async (entry) => {
    const source = readFileSync(`dist/${entry.replace('vitest/setup', 'vitest/index')}.js`, 'utf8');
    const loadedLater = [
      'function expectExactly(',
      'function compile(',
      'function parseFrames(',
      'function readBaseline(',
      'originalPositionFor',
    ];
    expect(loadedLater.filter((text) => source.includes(text))).toEqual([]);
    expect(loadedLater.filter((text) => readFileSync('dist/esm/vitest/browser.js', 'utf8').includes(text))).toEqual(
      loadedLater,
    );
  },
);
