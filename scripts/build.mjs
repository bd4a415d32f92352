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
const reporters = sources.filter((source) => source.endsWith('reporter.ts'));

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

// Vitest transforms a setup file but loads its imports natively, so the ESM entries are small and share chunks.
const inWorkers = sources.filter((source) => !reporters.includes(source));
await build({ ...esm, entryPoints: inWorkers, splitting: true, chunkNames: 'chunks/[hash]' });
// These are built apart, so that no report code gets into a chunk that a test file loads.
await build({ ...esm, entryPoints: [...reporters, 'src/report/cli.ts'] });
// Jest pays for every file that it loads, and with `automock` mocks them, so each CommonJS entry stands alone.
await build({ ...common, entryPoints: sources, format: 'cjs', platform: 'node', outdir: 'dist/cjs' });

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const flags = ['--noEmit', 'false', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/esm'];
execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' });
cpSync('dist/esm', 'dist/cjs', { recursive: true, filter: (path) => !/\.js$|chunks$/.test(path) });
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
