// The ways in which a batch of files is run, with the library and without it.
import { readFileSync } from 'node:fs';
import { manifestPath } from '../generated/run.js';
import { browserSource } from '../support/browser.js';

const POOLS = ['forks', 'vmThreads', 'threads', 'vmForks'];

/** A setup file of the user's, which under Jest runs before the test framework is there. */
export const OWN_SETUP = `const { error } = console;
  console.error = (...args) => args[0] === 'noise' || error(...args);
  console.error('noise');
  console.error('set up %s', 'early', { at: 1 });
  console.warn('set up');`;

/** For each reporter that writes to stdout, whether a text is whole and nothing else. */
export const FORMATS = {
  json(text) {
    try {
      return Array.isArray(JSON.parse(text).testResults);
    } catch {
      return false;
    }
  },
  junit: (text) => /^<\?xml.*\n<testsuites[\s\S]*<\/testsuites>\s*$/.test(text),
  tap: (text) => /^TAP version \d+\n1\.\.\d+\n[\s\S]*\n\}\s*$/.test(text),
};

/**
 * The variant of one batch. `way` is `line` for the setup line, `plugin` (in Jest, `withFaults`) or `browser`,
 * which is the plugin in Chromium. The periods have no common factor, so that all combinations come up.
 */
export function variantOf(runner, way, batch) {
  const isJest = runner === 'jest';
  const pool = POOLS[Math.floor(batch / 2) % POOLS.length];
  return {
    way,
    calm: batch % 2 === 0,
    pool,
    isolate: batch % 3 !== 2 || pool.startsWith('vm'),
    printConsoleTrace: batch % 7 === 1,
    hasOwnSetup: batch % 3 === 1 && way === 'plugin',
    isOptimized: batch % 7 >= 4 && way !== 'browser',
    format: (isJest ? ['json'] : ['json', 'junit', 'tap', 'json'])[batch % 5],
  };
}

/** The runner's config and arguments. `setup` is the setup file, and absent on the bare side. */
export function commandFor(variant, include, setup) {
  const { runner, root, way, pool, isolate, printConsoleTrace, hasOwnSetup, isOptimized, format } = variant;
  const ownSetup = hasOwnSetup ? ['./own.setup.cjs'] : [];
  const hasReporter = setup && way !== 'line';
  if (runner === 'jest') {
    const config = {
      transform: {},
      verbose: false,
      setupFiles: ownSetup,
      setupFilesAfterEnv: setup && !hasReporter ? [setup] : [],
      testMatch: include.map((name) => `**/${name}`),
      reporters: ['./reporter.cjs'],
    };
    return {
      config: `import { withFaults } from 'expect-faults/jest/config';
        export default ${hasReporter ? 'withFaults' : ''}(${JSON.stringify(config)});`,
      args: ['--runInBand', ...(format ? ['--json'] : [])],
    };
  }
  const major = Number.parseInt(JSON.parse(readFileSync(manifestPath('vitest', root), 'utf8')).version, 10);
  const { imports, browser } = way === 'browser' ? browserSource(major) : {};
  const test = {
    globals: true,
    include,
    isolate,
    printConsoleTrace,
    cache: false,
    setupFiles: setup && !hasReporter ? [setup] : ownSetup,
    deps: { optimizer: { ssr: { enabled: isOptimized, include: isOptimized ? ['depd'] : [] } } },
    reporters: ['./reporter.cjs', ...(format ? [format] : [])],
  };
  const config = `${imports ?? ''}
    import { expectFaults } from 'expect-faults/vitest/plugin';
    export default {
      plugins: [${hasReporter ? 'expectFaults()' : ''}],
      cacheDir: './cache/node_modules/.vite',
      server: { fs: { strict: false } },
      test: { ...${JSON.stringify(test)}, ${browser ? `browser: ${browser}, fileParallelism: false` : `pool: '${pool}'`} },
    };`;
  return { config, args: ['--maxWorkers=1'] };
}
