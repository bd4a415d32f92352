// Tests the packed tarball in every supported runner, outside the checkout. It needs the npm registry and Chromium.
// `node scripts/matrix.mjs old` runs one row; `--keep <folder>` keeps the installations there for the next run.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

const jest = (version) =>
  ['jest', '@jest/globals', '@jest/expect', 'jest-environment-jsdom'].map((name) => `${name}@${version}`);
const react = (major) => [`react@${major}`, `react-dom@${major}`];

/** The tests that concern the adapters. */
const ADAPTERS = ['adapters', 'blame', 'transparency', 'differential', 'plugin', 'retries'];

/** `only` names the test files of a row, where that is not all of them. `npm test` and its long form use the current ones. */
const ROWS = {
  oldest: {
    packages: ['vitest@3.2.0', 'vite@6', ...jest('29.5.0'), 'jsdom@26'],
    pinned: { 'jest-circus': '29.5.0' },
    only: ADAPTERS,
  },
  old: {
    packages: [
      'vitest@3.2',
      '@vitest/browser@3.2',
      'vite@7',
      ...jest(29),
      '@types/jest@29',
      ...react(18),
      'jsdom@26',
      'typescript@5.9',
    ],
  },
  // Vitest 4.0.0 cannot load a module with Vite 7.3.
  early: {
    packages: ['vitest@4.0.0', 'vite@7.1', ...jest('30.0.0'), 'jsdom@26'],
    only: ADAPTERS,
  },
  current: {
    packages: ['vitest@4', '@vitest/browser-playwright@4', ...jest(30), ...react(19), 'jsdom@26'],
    only: ['browser', 'page'],
  },
  'early-5': {
    node: 22,
    packages: ['vitest@5.0.0', 'vite@8', ...jest('30.4'), 'jsdom@26'],
    only: ADAPTERS,
  },
  new: {
    node: 24,
    packages: [
      'vitest@5',
      '@vitest/browser-playwright@5',
      'vite@8',
      ...jest(30),
      '@types/jest@30',
      ...react(19),
      'jsdom',
      'typescript@7',
    ],
  },
  // Angular needs a TypeScript of its own, and none of the common packages.
  angular: {
    node: 24,
    packages: [
      ...['core', 'common', 'compiler', 'compiler-cli', 'platform-browser', 'build', 'cli'].map(
        (name) => `@angular/${name}@22`,
      ),
      ...['rxjs', 'tslib', 'vitest@5', 'jsdom', 'typescript@6'],
    ],
    only: ['angular'],
    alone: true,
  },
};
const COMMON = [
  'playwright',
  'happy-dom',
  '@happy-dom/jest-environment',
  'express@4',
  'expect-type',
  'depd',
  'mock-fs',
  'zone.js',
  'promise',
  'pino',
  'winston',
  'fastify',
  'vue',
  'react18@npm:react@18',
  'react-dom18@npm:react-dom@18',
  '@testing-library/react@16',
  '@testing-library/dom@10',
  '@babel/preset-react@7',
  '@types/node@20',
  '@babel/core@7',
  '@babel/preset-typescript@7',
  '@babel/plugin-transform-modules-commonjs@7',
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { keep: { type: 'string' }, filter: { type: 'string' } },
});
const unknown = positionals.find((name) => !(name in ROWS));
if (unknown) throw new Error(`There is no row "${unknown}". The rows are: ${Object.keys(ROWS).join(', ')}.`);

const workspace = values.keep ? resolve(values.keep) : mkdtempSync(join(tmpdir(), 'expect-faults-matrix-'));
const run = (command, args, options) => execFileSync(command, args, { stdio: 'inherit', ...options });

function install(folder, { packages, node, pinned, alone }, tarball) {
  mkdirSync(folder, { recursive: true });
  rmSync(join(folder, 'node_modules/expect-faults'), { recursive: true, force: true });
  rmSync(join(folder, 'package-lock.json'), { force: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module', overrides: pinned }));
  const all = [...packages, ...(alone ? [] : COMMON), ...(node ? [`node@${node}`] : []), tarball];
  run('npm', ['install', '--legacy-peer-deps', '--loglevel=error', ...all], { cwd: folder });
  return node ? join(folder, 'node_modules/node/bin/node') : process.execPath;
}

/** The behaviour suite runs inside the installation. */
function testBehaviour(folder, node) {
  rmSync(join(folder, 'test'), { recursive: true, force: true });
  for (const part of ['behaviour', 'support', 'vitest.config.js', 'jest.config.js']) {
    cpSync(join('test', part), join(folder, 'test', part), { recursive: true });
  }
  const inside = { cwd: folder, env: { ...process.env, PATH: `${dirname(node)}${delimiter}${process.env.PATH}` } };
  run(
    node,
    ['node_modules/vitest/vitest.mjs', 'run', '-c', 'test/vitest.config.js', '--project=behaviour', '--reporter=dot'],
    inside,
  );
  run(node, ['node_modules/jest/bin/jest.js', '-c', 'test/jest.config.js'], inside);
}

function testRow(name, tarball) {
  const row = ROWS[name];
  console.log(`\n=== ${name}: ${row.packages.join(' ')}${row.node ? `, on Node ${row.node}` : ''}`);
  const folder = join(workspace, name);
  const node = install(folder, row, tarball);

  if (!row.alone) testBehaviour(folder, node);

  // The end-to-end and type tests run here, and start their runners there.
  const env = { ...process.env, TEST_INSTALLATION: folder, TEST_NODE: node, TEST_BROWSER: '1' };
  run(
    process.execPath,
    [
      'node_modules/vitest/vitest.mjs',
      'run',
      '-c',
      'test/vitest.config.js',
      '--project=e2e',
      '--project=long',
      ...(values.filter ? [values.filter] : (row.only ?? [])),
    ],
    { env },
  );
}

try {
  mkdirSync(workspace, { recursive: true });
  const packed = run('npm', ['pack', '--silent', '--pack-destination', workspace], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const tarball = join(workspace, String(packed).trim().split('\n').at(-1));
  for (const name of positionals.length > 0 ? positionals : Object.keys(ROWS)) testRow(name, tarball);
} finally {
  if (!values.keep) rmSync(workspace, { recursive: true, force: true });
}
