// Builds dist/: bundles for ESM and CommonJS, and generated declarations for each.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

/** A part of the HTML report, as a string literal. */
async function inlined(entry) {
  const settings = { entryPoints: [entry], bundle: true, minify: true, target: 'es2022', write: false };
  return JSON.stringify((await build(settings)).outputFiles[0].text);
}

const page = {
  PAGE_SCRIPT: await inlined('src/report/page/main.ts'),
  PAGE_STYLE: await inlined('src/report/page/style.css'),
};
const common = {
  bundle: true,
  // The libraries for source maps and for a browser's formatting are bundled, so that no user installs them.
  external: ['vitest', '@jest/globals', '@playwright/test', 'node:*'],
  mainFields: ['module', 'main'],
  target: 'es2022',
  outbase: '.',
  logLevel: 'warning',
  define: page,
};
const sources = (names) => names.map((name) => `${name}.ts`);
const esm = (names, more) =>
  build({ ...common, entryPoints: sources(names), format: 'esm', platform: 'neutral', outdir: 'dist/esm', ...more });
const cjs = (names, more) =>
  build({ ...common, entryPoints: sources(names), format: 'cjs', platform: 'node', outdir: 'dist/cjs', ...more });

rmSync('dist', { recursive: true, force: true });

// Each file costs every test file that loads it a millisecond, and Jest's `automock` would mock it. So each entry stands
// alone, and the copies meet in their shared state.
const inTests = { inject: ['src/platform/globals.ts'] };
const standalone = ['src/define/index', 'vitest/reporter', 'playwright/reporter'];
const knowOwnPlace = ['vitest/plugin', 'jest/config', 'jest/reporter', 'playwright/config'];
await esm([...standalone, ...knowOwnPlace, 'src/report/cli']);
await esm(['src/index'], inTests);
await esm([], { entryPoints: { 'vitest/global-setup': 'vitest/main/global-setup.ts' } });
await cjs(standalone);
// Like Playwright's own module, it is the function `test`. That keeps its methods, which Playwright's has among its exports.
await cjs(['playwright/index'], {
  footer: {
    js: 'module.exports = Object.assign(module.exports.test, { ...module.exports, ...module.exports.test, expect: module.exports.expect });',
  },
});
await cjs(['src/index', 'jest/index', 'jest/setup', 'jest/early'], inTests);
await cjs(knowOwnPlace, {
  define: { ...page, 'import.meta.url': 'ownUrl' },
  banner: { js: "'use strict';\nconst ownUrl = require('node:url').pathToFileURL(__filename);" },
});
const pageApart = ({ onResolve }) =>
  onResolve({ filter: /\/page\/traits\.js$/ }, () => ({ path: './browser.js', external: true }));
await esm(['vitest/index'], { ...inTests, plugins: [{ name: 'page apart', setup: pageApart }] });
// Vitest may transform a setup file but loads its imports natively, so that file stays a few lines.
await esm(['vitest/setup'], { external: ['./index.js'] });

const { metafile } = await esm([], {
  entryPoints: { 'vitest/browser': 'vitest/page/traits.ts' },
  ...inTests,
  platform: 'browser',
  metafile: true,
});
const libraries = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const licences = [...libraries].map((folder) => {
  const name = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${folder.replace('node_modules/', '')}\n\n${readFileSync(`${folder}/${name}`, 'utf8')}`;
});
writeFileSync('dist/LICENSES.txt', licences.join('\n\n'));

// Vitest itself cannot be required. It does run any setup file as a module, where the line below is a top-level await,
// while for Jest, which must get as far as the error above it, that line only has to parse: as a call of "await".
await cjs(['vitest/commonjs']);
const guard = readFileSync('dist/cjs/vitest/commonjs.js', 'utf8');
rmSync('dist/cjs/vitest/commonjs.js');
writeFileSync('dist/cjs/vitest/setup.js', `${guard}(await (import('../../esm/vitest/index.js'))).startRecording();\n`);
writeFileSync(
  'dist/cjs/vitest/index.js',
  `${guard}throw new Error("Vitest cannot be required. Load expect-faults/vitest from an ES module.");\n`,
);

// As an ES module, `@jest/globals` would fail to link before any check could run. So these lead to the CommonJS build.
mkdirSync('dist/esm/jest', { recursive: true });
for (const name of ['index', 'setup']) {
  writeFileSync(
    `dist/esm/jest/${name}.js`,
    `import entry from '../../cjs/jest/${name}.js';\nexport const { setup } = entry;\n`,
  );
}

// One copy serves both kinds of module, so that a worker listens to each context once.
writeFileSync(
  'dist/esm/playwright/index.js',
  `import entry from '../../cjs/playwright/index.js';
export * from '@playwright/test';
export const { expect, test } = entry;
export default test;
`,
);

// Under Jest's `automock`, `setup()` and `faults` would silently do nothing. Jest takes a mock that lies beside a file.
for (const folder of ['dist/cjs/src', 'dist/cjs/jest']) {
  mkdirSync(`${folder}/__mocks__`);
  writeFileSync(`${folder}/__mocks__/index.js`, "module.exports = jest.requireActual('../index.js');\n");
}

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const flags = ['--noEmit', 'false', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/esm'];
if (!process.argv.includes('--no-types')) execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' });
cpSync('dist/esm', 'dist/cjs', { recursive: true, filter: (path) => !/\.(js|txt)$/.test(path) });
// A program with both kinds of module would declare the matchers twice, and the two would clash.
for (const runner of ['jest', 'playwright'])
  writeFileSync(
    `dist/esm/${runner}/types.d.ts`,
    `/// <reference path="../../cjs/${runner}/types.d.ts" />\nexport {};\n`,
  );
writeFileSync('dist/cjs/vitest/types.d.ts', '/// <reference path="../../esm/vitest/types.d.ts" />\nexport {};\n');
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
