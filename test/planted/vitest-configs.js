const FOLDERS = ['p0', 'p1'];
const json = JSON.stringify;

function optimizing(include) {
  const on = { enabled: true, include };
  return { test: { deps: { optimizer: { ssr: on, web: on, client: on } } } };
}

/**
 * The options that bear on setup files, reporters or the identity of modules. `vite` and `test` go into each project's
 * config, `setup` is the source of one more setup file, and `flags` need the plugin.
 */
export const VITEST_TWISTS = {
  none: {},
  optimizer: optimizing(['depd']),
  'optimized library': optimizing(['expect-faults']),
  'inlined library': { test: { server: { deps: { inline: ['expect-faults'] } } } },
  'kept symlinks': { vite: { resolve: { preserveSymlinks: true } } },
  'module cache': { since: [4, 1], test: { experimental: { fsModuleCache: true, fsModuleCachePath: '.cache' } } },
  'parallel setup files': { sequence: { setupFiles: 'parallel', hooks: 'list' }, setup: 'await 0; export {};' },
  'reset modules and mocks': {
    test: { mockReset: true, restoreMocks: true, unstubGlobals: true },
    setup: 'vi.resetModules();',
  },
  'own runner': { hasRunner: true },
  'reporter flag': { flags: ['--reporter=./reporter.cjs'] },
};

export function vitestFiles(config, setup, base) {
  const { environment, retry, shuffle, pool, isolate, layout, major, workers = 1, seed = 1 } = config;
  const twist = VITEST_TWISTS[config.twist];
  const sequence = { shuffle, seed, ...twist.sequence };
  const ofProject = (root) => ({
    globals: true,
    environment,
    retry,
    pool,
    isolate,
    sequence,
    setupFiles: [...(base ? [] : [`${root}/faults.setup.mjs`]), ...(twist.setup ? [`${root}/own.setup.mjs`] : [])],
    ...(twist.hasRunner && { runner: `${root}/runner.mjs` }),
    ...twist.test,
  });
  const inline = (name) => ({ name, include: [`${name}/*.test.js`] });
  const vite = { ...(!base && { server: { fs: { strict: false } } }), ...twist.vite };
  const ofRoot = {
    single: ofProject('.'),
    inline: { projects: FOLDERS.map((name) => ({ ...vite, test: { ...ofProject('.'), ...inline(name) } })) },
    extending: { ...ofProject('.'), projects: FOLDERS.map((name) => ({ extends: true, test: inline(name) })) },
    glob: { projects: ['p*/vitest.config.mjs'] },
  }[layout];
  const reporters = ['./reporter.cjs', ...(base ? [] : [['expect-faults/vitest/reporter', { json: 'faults.json' }]])];
  const test = { ...ofRoot, isolate, maxWorkers: workers, sequence, reporters };
  const own = FOLDERS.map((name) => [
    `${name}/vitest.config.mjs`,
    `export default ${json({ ...vite, test: { name, ...ofProject('..') } })};`,
  ]);
  const hasOwn = layout === 'glob' || layout === 'workspace';
  const baseline = setup.baseline && hasOwn ? `../${setup.baseline}` : setup.baseline;
  const runner =
    major < 4 ? "{ VitestTestRunner as TestRunner } from 'vitest/runners'" : "{ TestRunner } from 'vitest'";
  const files = {
    'base.mjs': base ?? 'export default {};',
    'vitest.config.mjs': `import base from './base.mjs'; export default { ...base, ...${json(vite)}, test: { ...base.test, ...${json(test)} } };`,
    'faults.setup.mjs': `import { setup } from 'expect-faults/vitest'; setup(${json({ ...setup, baseline })});`,
    'own.setup.mjs': twist.setup ?? '',
    'runner.mjs': `import ${runner}; export default class extends TestRunner {}`,
    ...(hasOwn && Object.fromEntries(own)),
    ...(layout === 'workspace' && { 'vitest.workspace.mjs': `export default ${json(FOLDERS)};` }),
  };
  return { files, args: base ? (twist.flags ?? []) : [] };
}
