// Tests the packed tarball in every supported runner, outside the checkout. It needs the npm registry and the browsers.
// `node scripts/matrix.mjs old` runs one row; `--keep <folder>` keeps the installations there for the next run, and
// `--wide` adds the tests that take too long for every commit.
import { execFile, execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { parseArgs, promisify } from 'node:util';

const jest = (version) =>
  ['jest', '@jest/globals', '@jest/expect', 'jest-environment-jsdom'].map((name) => `${name}@${version}`);
const react = (major) => [`react@${major}`, `react-dom@${major}`];

const HOOKS = ['adapters', 'lifecycle', 'long/compiled'];
/** The tests of what the adapters rely on inside a runner, which any release may change. */
const INTERNALS = [...HOOKS, 'blame', 'retries', 'plugin-reach', 'with-faults'];
/** With those, the tests of all that differs between major versions of the runners, of React or of TypeScript. */
const MAJOR = [
  ...INTERNALS,
  ...['transparency', 'coexistence', 'routes', 'output', 'unseen', 'differential', 'planted', 'e2e/plugin', 'watch'],
  ...['clocks', 'long/once', 'asserted', 'console-functions'],
  ...['daily', 'dom.test', 'react', 'browser', 'types'],
];

const PAGES = ['channels', 'kinds', 'waits', 'fixtures', 'matchers', 'places', 'runs', 'servers'];

/** What the behaviour suite and the tests of INTERNALS need. */
const BASE = [
  'express@4',
  'depd',
  'sinon',
  '@sinonjs/fake-timers',
  'jsdom@26',
  '@babel/core@7',
  '@babel/preset-typescript@7',
  '@babel/plugin-transform-modules-commonjs@7',
];
const IN_BROWSER = ['playwright', '@testing-library/react@16', '@testing-library/dom@10'];
const LIBRARIES = [
  ...IN_BROWSER,
  ...['happy-dom', '@happy-dom/jest-environment', 'mock-fs', 'zone.js', 'promise', 'pino', 'winston', 'vue@3'],
  ...['@babel/preset-react@7', 'expect-type', '@types/node@20'],
];

/** A row for another engine, which also runs the behaviour suite there. Its tests compare it with Chromium. */
const inEngine = (engine) => ({
  engine,
  packages: [
    ...['vitest@4', '@vitest/browser@4', '@vitest/browser-playwright@4', 'vite@7', 'sinon', '@sinonjs/fake-timers'],
    ...[
      '@jridgewell/trace-mapping',
      ...react(19),
      ...IN_BROWSER,
      'vue@3.5',
      '@vitejs/plugin-vue@6',
      '@vue/test-utils@2',
    ],
  ],
  only: ['engines'],
});

/**
 * A row runs the test files that `only` names, which depend most on its versions, and on request those of `wide`. All
 * of them run with the versions of package.json, in `npm test` and its long form, unless they need the row's packages.
 * A row with Jest also runs the behaviour suite in both runners.
 */
const ROWS = {
  oldest: {
    packages: ['vitest@3.2.0', 'vite@6', ...jest('29.5.0'), ...BASE],
    pinned: { 'jest-circus': '29.5.0' },
    only: INTERNALS,
  },
  old: {
    packages: [
      'vitest@3.2',
      '@vitest/browser@3.2',
      'vite@7',
      ...jest(29),
      '@types/jest@29',
      ...react(18),
      'typescript@5.9',
      ...BASE,
      ...LIBRARIES,
    ],
    only: [...HOOKS, 'browser'],
    wide: MAJOR,
  },
  // Vitest 4.0.0 cannot load a module with Vite 7.3.
  early: { packages: ['vitest@4.0.0', 'vite@7.1', ...jest('30.0.0'), ...BASE], only: HOOKS, wide: INTERNALS },
  current: { packages: ['vitest@4', '@vitest/browser-playwright@4', ...react(19), ...IN_BROWSER], only: ['browser'] },
  firefox: inEngine('firefox'),
  webkit: inEngine('webkit'),
  'early-5': { node: 22, packages: ['vitest@5.0.0', 'vite@8', ...jest('30.4'), ...BASE], only: HOOKS, wide: INTERNALS },
  new: {
    node: 24,
    packages: [
      'vitest@5',
      '@vitest/browser-playwright@5',
      'vite@8',
      ...jest(30),
      '@types/jest@30',
      ...react(19),
      'typescript@7',
      ...[...BASE, ...LIBRARIES].map((name) => name.replace('jsdom@26', 'jsdom')),
    ],
    only: [...INTERNALS, 'transparency', 'browser', 'types'],
    wide: MAJOR,
  },
  'pages-oldest': {
    project: 'playwright',
    packages: ['@playwright/test@1.44.0', 'playwright-too-old@npm:@playwright/test@1.43', 'next@14', ...react(18)],
    only: ['channels', 'kinds', 'fixtures', 'servers'],
    wide: PAGES,
  },
  // This release can also drive the system's Firefox.
  'pages-1.60': {
    project: 'playwright',
    engine: 'firefox',
    packages: ['@playwright/test@1.60', 'next@16', ...react(19), 'webpack@5', 'webpack-cli', 'webpack-dev-server'],
    only: ['channels', 'servers', 'firefox'],
    wide: PAGES,
  },
  presets: {
    node: 24,
    packages: ['jest', '@types/jest@30', 'next@16', ...react(19), 'ts-jest@29', 'typescript@5.9'],
    only: ['with-faults', '-t', 'with the real'],
  },
  runtimes: {
    node: 24,
    packages: ['vitest@4.1', '@cloudflare/vitest-pool-workers@0.23', 'bun@1.5', 'expect@30'],
    only: ['runtimes'],
  },
  errors: {
    node: 24,
    packages: [
      ...['vitest@5', 'vite@8', 'jest', 'jsdom@26', 'zod@4', 'zod3@npm:zod@3.24', 'effect@4', 'effect3@npm:effect@3'],
      ...`yup@1 joi@18 ajv@8 superstruct@2 valibot@1 axios@1 ofetch@1 ky@1 undici@7 http-errors@2 @hapi/boom@10
        @fastify/error@5 @nestjs/common@12 reflect-metadata@0.2 @trpc/server@11 graphql@16 verror@1
        aggregate-error@5 p-retry@7 bluebird@3 rxjs@7 mongoose@9 sequelize@6 jsonwebtoken@9 js-yaml@5 yaml@2 json5@2
        acorn@8 @babel/parser@7 postcss@8 csv-parse@7 commander@14 neverthrow@8 fp-ts@2 option-t@53
        @mobily/ts-belt@3 folktale@2 @swan-io/boxed@3 monet@0.9 @sweet-monads/either@3`.split(/\s+/),
    ],
    only: ['long/errors'],
  },
  frameworks: {
    node: 24,
    packages: [
      ...['core', 'common', 'compiler', 'compiler-cli', 'platform-browser', 'router', 'build', 'cli'].map(
        (name) => `@angular/${name}@22`,
      ),
      ...['rxjs', 'tslib', 'vitest@5', 'vite@8', 'jsdom', 'typescript@6', '@vitest/browser-playwright@5', 'playwright'],
      ...[
        'vue@3.5',
        '@vitejs/plugin-vue@6',
        '@vitejs/plugin-vue-jsx@5',
        '@vue/test-utils@2',
        'svelte@5',
        '@sveltejs/vite-plugin-svelte@7',
      ],
      ...['dom@10', 'vue@8', 'svelte@5', 'angular@19'].map((name) => `@testing-library/${name}`),
      ...['storybook@11', 'eslint@10', '@vitest/eslint-plugin@1', 'eslint-plugin-jest@29', 'jest'],
      ...[...react(19), '@testing-library/react@16', 'depd'],
    ],
    only: ['angular', 'frameworks', 'long/places'],
  },
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { keep: { type: 'string' }, filter: { type: 'string' }, wide: { type: 'boolean' } },
});
const unknown = positionals.find((name) => !(name in ROWS));
if (unknown) throw new Error(`There is no row "${unknown}". The rows are: ${Object.keys(ROWS).join(', ')}.`);

const workspace = values.keep ? resolve(values.keep) : mkdtempSync(join(tmpdir(), 'expect-faults-matrix-'));
const run = (command, args, options) => execFileSync(command, args, { stdio: 'inherit', ...options });

/** Firefox and WebKit call home, so they run where only the loopback address exists. */
function runOffline(command, args, options) {
  const flags = process.getuid?.() === 0 ? ['--net'] : ['--net', '--map-root-user'];
  run('unshare', [...flags, 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh', command, ...args], options);
}

/** Gives the Node to use there. */
async function install(folder, { packages, node, pinned }, tarball) {
  mkdirSync(folder, { recursive: true });
  rmSync(join(folder, 'node_modules/expect-faults'), { recursive: true, force: true });
  rmSync(join(folder, 'package-lock.json'), { force: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module', overrides: pinned }));
  const all = [...packages, ...(node ? [`node@${node}`] : []), tarball];
  await promisify(execFile)('npm', ['install', '--legacy-peer-deps', '--loglevel=error', ...all], { cwd: folder });
  return node ? join(folder, 'node_modules/node/bin/node') : process.execPath;
}

/** The behaviour suite runs inside the installation. */
function testBehaviour(folder, node, engine) {
  rmSync(join(folder, 'test'), { recursive: true, force: true });
  for (const part of ['behaviour', 'support', 'vitest.config.js', 'jest.config.js', 'browser.config.js']) {
    cpSync(join('test', part), join(folder, 'test', part), { recursive: true });
  }
  const env = { ...process.env, PATH: `${dirname(node)}${delimiter}${process.env.PATH}`, TEST_ENGINE: engine };
  const inside = { cwd: folder, env };
  const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--reporter=dot', '-c'];
  if (engine) return runOffline(node, [...vitest, 'test/browser.config.js'], inside);
  run(node, [...vitest, 'test/vitest.config.js', '--project=behaviour'], inside);
  run(node, ['node_modules/jest/bin/jest.js', '-c', 'test/jest.config.js'], inside);
}

function testRow(name, node) {
  const row = ROWS[name];
  console.log(`\n=== ${name}: ${row.packages.join(' ')}${row.node ? `, on Node ${row.node}` : ''}`);
  const folder = join(workspace, name);

  if ((row.engine && !row.project) || row.packages.some((each) => each.startsWith('jest@')))
    testBehaviour(folder, node, row.engine);

  // The end-to-end and type tests run here, and start their runners there.
  const env = {
    ...process.env,
    // As under `npm run`: Vitest looks there for `tsc`.
    PATH: `${resolve('node_modules/.bin')}${delimiter}${process.env.PATH}`,
    TEST_INSTALLATION: folder,
    TEST_NODE: node,
    TEST_BROWSER: '1',
    TEST_ENGINE: row.engine,
  };
  // From Node 22 on, this lets each runner start faster than the one before.
  env.NODE_COMPILE_CACHE = join(folder, 'compiled');
  (row.engine ? runOffline : run)(
    process.execPath,
    [
      'node_modules/vitest/vitest.mjs',
      'run',
      '-c',
      'test/vitest.config.js',
      ...(row.project ? [row.project] : ['e2e', 'long']).map((project) => `--project=${project}`),
      ...(values.filter ? [values.filter] : [...row.only, ...((values.wide && row.wide) || [])]),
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
  const names = positionals.length > 0 ? positionals : Object.keys(ROWS);
  // An install mostly waits for the registry, so they all run at once.
  const nodes = await Promise.all(names.map((name) => install(join(workspace, name), ROWS[name], tarball)));
  for (const [index, name] of names.entries()) testRow(name, nodes[index]);
} finally {
  if (!values.keep) rmSync(workspace, { recursive: true, force: true });
}
