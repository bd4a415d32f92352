// Builds dist/: a few bundles, the entry points that lead into them, and the declarations.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import { build } from 'esbuild';
import { writeDeclarations } from './declarations.mjs';

function write(name, text) {
  mkdirSync(dirname(`dist/${name}`), { recursive: true });
  writeFileSync(`dist/${name}`, text);
}

/** A part of the HTML report, as a string literal. */
async function inlined(entry) {
  const settings = { entryPoints: [entry], bundle: true, minify: true, target: 'es2022', write: false };
  return JSON.stringify((await build(settings)).outputFiles[0].text);
}

const common = {
  bundle: true,
  // The libraries for source maps and for a browser's formatting are bundled, so that no user installs them.
  external: ['vitest', '@jest/globals', '@playwright/test', 'node:*'],
  mainFields: ['module', 'main'],
  target: 'es2022',
  outbase: '.',
  logLevel: 'warning',
};
const sources = (names) => names.map((name) => `${name}.ts`);
const esm = (names, more) =>
  build({ ...common, entryPoints: sources(names), format: 'esm', platform: 'neutral', outdir: 'dist/esm', ...more });
const cjs = (names, more) =>
  build({ ...common, entryPoints: sources(names), format: 'cjs', platform: 'node', outdir: 'dist/cjs', ...more });
const inTests = { inject: ['src/platform/globals.ts'] };
/** Jest searches a bundle for its source map in each test file that reads a stack. Names stay, for stacks. ES modules keep the comments that Vite reads. */
const compact = { minifyWhitespace: true, lineLimit: 200 };

/** The names that each entry point exports. */
async function exportsOf(entries) {
  const { metafile } = await esm(entries, { write: false, metafile: true });
  return Object.fromEntries(entries.map((entry) => [entry, metafile.outputs[`dist/esm/${entry}.js`].exports]));
}

/**
 * Makes one CommonJS bundle of several entry points, and for each a file of a few lines. An entry's code runs only once
 * its own file is loaded. `through` names a file beside the bundle that loads it for them.
 */
async function sharedBundle(name, entries, { through = name, ...more }) {
  const contents = entries.map((entry) => `exports['${entry}'] = () => require('./${entry}.ts');`).join('\n');
  await cjs([], {
    stdin: { contents, resolveDir: '.' },
    outdir: undefined,
    ...compact,
    outfile: `dist/cjs/bundles/${name}.js`,
    ...more,
  });
  const names = await exportsOf(entries);
  const load = (file, entry) => `('${posix.relative(posix.dirname(file), `cjs/bundles/${through}.js`)}')['${entry}']()`;
  return {
    cjs(entry) {
      const lines = names[entry].map((each) => `exports.${each} = entry.${each};`);
      const head = `const entry = require${load(`cjs/${entry}.js`, entry)};\nObject.defineProperty(exports, '__esModule', { value: true });`;
      write(`cjs/${entry}.js`, `${[head, ...lines].join('\n')}\n`);
    },
    // Vite may inline what is imported, and cannot run CommonJS.
    esm(entry, file = `esm/${entry}.js`, firstLine = '') {
      const lines = names[entry].map((each) =>
        each === 'default' ? 'export default entry.default;' : `export const { ${each} } = entry;`,
      );
      const head = `import { createRequire } from 'node:module';\nconst entry = createRequire(import.meta.url)${load(file, entry)};`;
      write(file, `${firstLine}${[head, ...lines].join('\n')}\n`);
    },
  };
}

rmSync('dist', { recursive: true, force: true });
write('cjs/package.json', '{ "type": "commonjs" }\n');

await esm(['src/define/index']);
await cjs(['src/define/index']);

// A runner's main process.

const IN_CONFIGS = [
  'vitest/plugin',
  'vitest/reporter',
  'jest/config',
  'jest/reporter',
  'playwright/config',
  'playwright/reporter',
];
const main = await sharedBundle('main', [...IN_CONFIGS, 'vitest/main/global-setup', 'src/report/cli'], {
  define: {
    PAGE_SCRIPT: await inlined('src/report/page/main.ts'),
    PAGE_STYLE: await inlined('src/report/page/style.css'),
    'import.meta.url': 'ownUrl',
  },
  banner: { js: "'use strict';\nconst ownUrl = require('node:url').pathToFileURL(__filename);" },
});
for (const entry of IN_CONFIGS) {
  main.cjs(entry);
  main.esm(entry);
}
main.esm('vitest/main/global-setup', 'esm/vitest/global-setup.js');
main.esm('src/report/cli', undefined, '#!/usr/bin/env node\n');

// A test file that is CommonJS, as in Jest.

const HEAD = "'use strict'; // expect-faults";
const REQUIRED = ['src/index', 'jest/index', 'jest/setup', 'jest/early'];
const required = await sharedBundle('tests', REQUIRED, { ...inTests, banner: { js: HEAD }, through: 'tests-loader' });
for (const entry of REQUIRED) required.cjs(entry);
const loader = `import { compiledOnce } from './jest/worker/compiled.ts';
const run = compiledOnce(__dirname, 'tests.js', "${HEAD}");
if (run) run(exports, require);
else module.exports = require('./tests.js');`;
await cjs([], {
  stdin: { contents: loader, resolveDir: '.' },
  external: ['./tests.js'],
  banner: { js: HEAD },
  outdir: undefined,
  outfile: 'dist/cjs/bundles/tests-loader.js',
});
// Under Jest's `automock`, `setup()` and `faults` would silently do nothing. Jest takes a mock that lies beside a file.
// Where it crawls a linked copy, such a mock also stands in for a package of its name.
for (const file of ['src/index', 'jest/index', 'bundles/tests-loader', 'bundles/tests']) {
  const { dir, base } = posix.parse(file);
  write(`cjs/${dir}/__mocks__/${base}.js`, `module.exports = jest.requireActual('../${base}.js');\n`);
}
// As an ES module, `@jest/globals` would fail to link before any check could run. So these lead to the CommonJS build.
for (const name of ['index', 'setup'])
  write(`esm/jest/${name}.js`, `import entry from '../../cjs/jest/${name}.js';\nexport const { setup } = entry;\n`);

// A test file in Vitest, which may run in a browser. Each of these stands alone, and they meet in their shared state.

await esm(['src/index'], inTests);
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
write('LICENSES.txt', licences.join('\n\n'));

// Vitest itself cannot be required. It does run any setup file as a module, where the line below is a top-level await,
// while for Jest, which must get as far as the error above it, that line only has to parse: as a call of "await".
const guard = (await cjs(['vitest/commonjs'], { write: false })).outputFiles[0].text;
write('cjs/vitest/setup.js', `${guard}(await (import('../../esm/vitest/index.js'))).startRecording();\n`);
write(
  'cjs/vitest/index.js',
  `${guard}throw new Error("Vitest cannot be required. Load expect-faults/vitest from an ES module.");\n`,
);

// A worker of Playwright's. One copy serves both kinds of module, so that it listens to each context once.

// Like Playwright's own module, it is the function `test`. That keeps its methods, which Playwright's has among its exports.
await cjs(['playwright/index'], {
  footer: {
    js: 'module.exports = Object.assign(module.exports.test, { ...module.exports, ...module.exports.test, expect: module.exports.expect });',
  },
});
write(
  'esm/playwright/index.js',
  `import entry from '../../cjs/playwright/index.js';
export * from '@playwright/test';
export const { expect, test } = entry;
export default test;
`,
);

if (!process.argv.includes('--no-types')) writeDeclarations(write);
