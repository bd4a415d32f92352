// The runner configs that planted faults are tried under.

const SHARED = { environment: ['node', 'jsdom', 'happy-dom'], retry: [0, 1], shuffle: [false, true] };

/** For each setting of a runner, its values. A `layout` other than `single` parts the files into two projects. */
export function settingsOf(runner, major) {
  if (runner === 'jest') return { ...SHARED, pool: ['band', 'processes', 'threads'], layout: ['single', 'inline'] };
  return {
    ...SHARED,
    pool: ['forks', 'threads', 'vmForks', 'vmThreads'],
    isolate: [true, false],
    layout: ['single', 'inline', 'extending', 'glob', ...(major < 4 ? ['workspace'] : [])],
  };
}

export function allConfigs(settings) {
  return Object.entries(settings).reduce(
    (configs, [key, values]) => configs.flatMap((config) => values.map((value) => ({ ...config, [key]: value }))),
    [{}],
  );
}

const FOLDERS = ['p0', 'p1'];
const json = JSON.stringify;

/**
 * The config files, and the runner's arguments. `options` are those of the library. Under Vitest, `base` is the source
 * of a config that has the plugin; without it the project has a setup file.
 */
export function configFiles(runner, config, { options, base }) {
  const setup = { unclaimed: 'fail', ...options };
  return runner === 'jest' ? jestFiles(config, setup) : vitestFiles(config, setup, base);
}

function vitestFiles({ environment, retry, shuffle, pool, isolate, layout, workers = 1, seed = 1 }, setup, base) {
  const ofProject = (root) => ({
    globals: true,
    environment,
    retry,
    pool,
    isolate,
    ...(!base && { setupFiles: [`${root}/faults.setup.mjs`] }),
  });
  const inline = (name) => ({ name, include: [`${name}/*.test.js`] });
  const server = { fs: { strict: false } };
  const ofRoot = {
    single: ofProject('.'),
    inline: {
      projects: FOLDERS.map((name) => ({ ...(!base && { server }), test: { ...ofProject('.'), ...inline(name) } })),
    },
    extending: { ...ofProject('.'), projects: FOLDERS.map((name) => ({ extends: true, test: inline(name) })) },
    glob: { projects: ['p*/vitest.config.mjs'] },
  }[layout];
  const reporters = ['./reporter.cjs', ...(base ? [] : [['expect-faults/vitest/reporter', { json: 'faults.json' }]])];
  const test = { ...ofRoot, isolate, maxWorkers: workers, sequence: { shuffle, seed }, reporters };
  const own = FOLDERS.map((name) => [
    `${name}/vitest.config.mjs`,
    `export default ${json({ ...(!base && { server }), test: { name, ...ofProject('..') } })};`,
  ]);
  const hasOwn = layout === 'glob' || layout === 'workspace';
  const baseline = setup.baseline && hasOwn ? `../${setup.baseline}` : setup.baseline;
  const files = {
    'base.mjs': base ?? `export default ${json({ server })};`,
    'vitest.config.mjs': `import base from './base.mjs'; export default { ...base, test: { ...base.test, ...${json(test)} } };`,
    'faults.setup.mjs': `import { setup } from 'expect-faults/vitest'; setup(${json({ ...setup, baseline })});`,
    ...(hasOwn && Object.fromEntries(own)),
    ...(layout === 'workspace' && { 'vitest.workspace.mjs': `export default ${json(FOLDERS)};` }),
  };
  return { files, args: [] };
}

function jestFiles({ environment, retry, shuffle, pool, layout, seed = 1 }, setup) {
  const ofProject = {
    transform: {},
    testEnvironment: environment === 'happy-dom' ? '@happy-dom/jest-environment' : environment,
    setupFilesAfterEnv: ['<rootDir>/faults.setup.cjs'],
  };
  const projects = FOLDERS.map((name) => ({ ...ofProject, displayName: name, testMatch: [`**/${name}/*.test.js`] }));
  const config = {
    ...(layout === 'single' ? ofProject : { projects }),
    workerThreads: pool === 'threads',
    reporters: ['./reporter.cjs', ['expect-faults/jest/reporter', { json: 'faults.json' }]],
  };
  const isWrapped = seed % 2 === 1;
  const files = {
    'jest.config.mjs': isWrapped
      ? `import { withFaults } from 'expect-faults/jest/config'; export default withFaults(${json(config)}, ${json(setup)});`
      : `export default ${json(config)};`,
    'faults.setup.cjs': `${isWrapped ? '' : `require('expect-faults/jest').setup(${json(setup)});`} jest.retryTimes(${retry});`,
  };
  // With the timings of its cache, Jest would run quick files in band.
  const workers = pool === 'band' ? ['--runInBand'] : ['--maxWorkers=2', '--no-cache'];
  return {
    files,
    args: [...workers, '--cacheDirectory=.cache', ...(shuffle ? ['--randomize', `--seed=${seed}`] : [])],
  };
}
