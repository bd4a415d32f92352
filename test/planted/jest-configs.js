const FOLDERS = ['p0', 'p1'];
const REPORTER = './reporter.cjs';
const json = JSON.stringify;

/**
 * The options that bear on setup files, reporters, the identity of modules or retries, and the ways to lose what
 * `withFaults` has added. `project` goes into each project's config before it. `spread` is laid over each config that it
 * has made, and `rootSpread` over the root's.
 */
export const JEST_TWISTS = {
  none: {},
  'setup file': { isUnwrapped: true },
  'spread reporters': { rootSpread: { reporters: [REPORTER] } },
  'spread globals': { spread: { globals: { own: 1 } }, rootSpread: { reporters: [REPORTER] } },
  'spread everything': {
    spread: { globals: {}, setupFilesAfterEnv: ['<rootDir>/faults.setup.cjs'] },
    rootSpread: { reporters: [REPORTER] },
  },
  'reporter flag': { flags: [`--reporters=${REPORTER}`] },
  'setup flag': { flags: ['--setupFilesAfterEnv=<rootDir>/faults.setup.cjs'] },
  'jest.run': { script: `require('jest').run([...process.argv.slice(2), '--reporters=${REPORTER}']);` },
  variable: { flags: [`--reporters=${REPORTER}`], isByVariable: true },
  'preset and setupFiles': { project: { preset: './jest-preset.js', setupFiles: ['<rootDir>/own.cjs'] } },
  '<rootDir>': { prefix: '<rootDir>/' },
  'reset modules and mocks': { project: { resetModules: true, resetMocks: true, restoreMocks: true } },
  'retries of the whole file': { since: [30, 5], retries: { entireDescribe: true } },
};

export function jestFiles({ environment, retry, shuffle, pool, layout, twist: name, seed = 1 }, setup) {
  const twist = JEST_TWISTS[name];
  const { prefix = '', isUnwrapped, isByVariable } = twist;
  const options = {
    ...setup,
    ...(isByVariable && { unclaimed: undefined }),
    ...(setup.baseline && { baseline: prefix + setup.baseline }),
    json: `${prefix}faults.json`,
  };
  const wrapped = (source, isDue) =>
    isDue && !isUnwrapped ? `{ ...withFaults(${source}, ${json(options)}), ...${json(twist.spread ?? {})} }` : source;
  const moduleOf = (source) => `import { withFaults } from 'expect-faults/jest/config'; export default ${source};`;

  const ofProject = {
    transform: {},
    testEnvironment: environment === 'happy-dom' ? '@happy-dom/jest-environment' : environment,
    setupFilesAfterEnv: ['<rootDir>/faults.setup.cjs'],
    ...twist.project,
  };
  const [isEachWrapped, hasPaths] = [layout.startsWith('wrapped'), layout.endsWith('paths')];
  const projectOf = (folder) => {
    const own = { displayName: folder, testMatch: [`**/${folder}/*.test.js`], ...(hasPaths && { rootDir: '..' }) };
    return wrapped(json({ ...ofProject, ...own }), isEachWrapped);
  };
  const projects = hasPaths ? json(FOLDERS.map((folder) => `<rootDir>/${folder}`)) : `[${FOLDERS.map(projectOf)}]`;
  const ofRun = {
    workerThreads: pool === 'threads',
    reporters: [REPORTER, ...(isUnwrapped ? [['expect-faults/jest/reporter', { json: 'faults.json' }]] : [])],
  };
  const root = `{ ...${json(ofRun)}, ${layout === 'single' ? `...${json(ofProject)}` : `projects: ${projects}`} }`;

  const files = {
    'jest.config.mjs': moduleOf(`{ ...${wrapped(root, !isEachWrapped)}, ...${json(twist.rootSpread ?? {})} }`),
    ...Object.fromEntries(
      FOLDERS.flatMap((folder) => (hasPaths ? [[`${folder}/jest.config.mjs`, moduleOf(projectOf(folder))]] : [])),
    ),
    'faults.setup.cjs': `${isUnwrapped ? `require('expect-faults/jest').setup(${json(setup)});` : ''} jest.retryTimes(${retry}, ${json(twist.retries)});`,
    'jest-preset.js':
      "module.exports = { setupFiles: [__dirname + '/own.cjs'], setupFilesAfterEnv: [__dirname + '/own.cjs'] };",
    'own.cjs': 'globalThis.isPrepared = true;',
    ...(twist.script && { 'start.cjs': twist.script }),
  };
  // With the timings of its cache, Jest would run quick files in band.
  const workers = pool === 'band' ? ['--runInBand'] : ['--maxWorkers=2', '--no-cache'];
  const order = shuffle ? ['--randomize', `--seed=${seed}`] : [];
  return {
    files,
    args: [...workers, '--cacheDirectory=.cache', ...order, ...(twist.flags ?? [])],
    env: isByVariable ? { EXPECT_FAULTS_UNCLAIMED: 'fail' } : {},
    script: twist.script && 'start.cjs',
  };
}
