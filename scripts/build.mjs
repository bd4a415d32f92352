// Builds dist/: bundles for ESM and CommonJS, and generated declarations for each.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(manifest.exports).flatMap(
  (entry) => /^\.\/dist\/esm\/(.*)\.js$/.exec(entry.import?.default)?.[1] ?? [],
);
const sources = entries.map((entry) => `${entry}.ts`);

/** A part of the HTML report, as a string literal. */
async function inlined(entry) {
  const settings = { entryPoints: [entry], bundle: true, minify: true, target: 'es2022', write: false };
  return JSON.stringify((await build(settings)).outputFiles[0].text);
}

const common = {
  bundle: true,
  packages: 'external',
  platform: 'neutral',
  target: 'es2022',
  outbase: '.',
  logLevel: 'warning',
  define: {
    PAGE_SCRIPT: await inlined('src/report/page/main.ts'),
    PAGE_STYLE: await inlined('src/report/page/style.css'),
  },
};
const esm = { ...common, format: 'esm', outdir: 'dist/esm' };

rmSync('dist', { recursive: true, force: true });

// Each module costs every test file a millisecond, so the two that Vitest's workers load share one chunk and no more.
const sharing = ['src/index.ts', 'vitest/index.ts'];
const setups = sources.filter((source) => source.endsWith('setup.ts'));
const apart = [...sources.filter((source) => ![...sharing, ...setups].includes(source)), 'src/report/cli.ts'];
await build({ ...esm, entryPoints: sharing, splitting: true, chunkNames: 'chunks/[hash]' });
// Vitest transforms a setup file but loads its imports natively, so that file stays a few lines.
await build({ ...esm, entryPoints: setups, external: ['./index.js'] });
await build({ ...esm, entryPoints: apart });
// Jest pays for every file that it loads, and with `automock` mocks them, so each CommonJS entry stands alone.
await build({ ...common, entryPoints: sources, format: 'cjs', platform: 'node', outdir: 'dist/cjs' });

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const flags = ['--noEmit', 'false', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/esm'];
execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' });
cpSync('dist/esm', 'dist/cjs', { recursive: true, filter: (path) => !/\.js$|chunks$/.test(path) });
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
