// Builds dist/: bundles for ESM and CommonJS, and generated declarations for each.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(manifest.exports).flatMap(
  (entry) => /^\.\/dist\/esm\/(.*)\.js$/.exec(entry.import?.default)?.[1] ?? [],
);
const common = {
  bundle: true,
  packages: 'external',
  platform: 'neutral',
  target: 'es2022',
  outbase: '.',
  logLevel: 'warning',
};
const sources = entries.map((entry) => `${entry}.ts`);

rmSync('dist', { recursive: true, force: true });

// Vitest transforms a setup file but loads its imports natively, so the ESM entries are small and share chunks.
await build({
  ...common,
  entryPoints: sources,
  format: 'esm',
  splitting: true,
  outdir: 'dist/esm',
  chunkNames: 'chunks/[hash]',
});
// Jest pays for every file that it loads, and with `automock` mocks them, so each CommonJS entry stands alone.
await build({ ...common, entryPoints: sources, format: 'cjs', platform: 'node', outdir: 'dist/cjs' });

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const flags = ['--noEmit', 'false', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/esm'];
execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' });
cpSync('dist/esm', 'dist/cjs', { recursive: true, filter: (path) => !/\.js$|chunks$/.test(path) });
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
