import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

const { outputFiles, metafile } = await build({
  entryPoints: ['dist/esm/src/define/index.js'],
  bundle: true,
  minify: true,
  platform: 'browser',
  globalName: 'define',
  write: false,
  metafile: true,
});
const [{ text }] = outputFiles;

test('expect-faults/define is under 3 kB minified and gzipped, and imports nothing from outside', () => {
  expect(gzipSync(text).length).toBeLessThan(3000);
  expect(Object.keys(metafile.inputs).filter((path) => !path.startsWith('dist/'))).toEqual([]);
  expect(text).not.toMatch(/node:|getBuiltinModule|expect-faults/);
});

const warnIn = (globals) =>
  runInNewContext(`${text}; define.defineFaults('A', { B: { message: 'old', deprecation: true } }).B.warn()`, globals);

test('without a process it warns on the console', () => {
  const calls = [];
  warnIn({ console: { warn: (warning) => calls.push(String(warning)) } });
  expect(calls).toEqual(['DeprecationWarning: A.B: old']);
});

test('from a sandbox, whose errors Node refuses, it still warns', async () => {
  const heard = new Promise((resolve) => process.once('warning', resolve));
  warnIn({ process });
  expect(await heard).toMatchObject({ name: 'DeprecationWarning', message: 'A.B: old', code: 'A.B' });
});
