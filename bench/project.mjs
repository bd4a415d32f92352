// Small projects that have the library installed as a user would, and the runners that are started in them.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export const RUNNERS = ['jest', 'vitest', 'playwright'];

const COMMANDS = {
  playwright: [resolve('node_modules/@playwright/test/cli.js'), 'test'],
  jest: [resolve('node_modules/jest/bin/jest.js'), '--runInBand'],
  vitest: [resolve('node_modules/vitest/vitest.mjs'), 'run', '--maxWorkers=1', '--reporter=dot'],
};
// With their own message, which quotes every stack, the runners take minutes to print the peers' failures.
const PEER_OPTIONS = "{ errorMessage() { throw new Error('it warned'); } }";
const PEER_SETUP = {
  jest: (options) => `require('jest-fail-on-console')(${options});`,
  vitest: (options) => `import failOnConsole from 'vitest-fail-on-console'; failOnConsole(${options});`,
};

mkdirSync('.scratch', { recursive: true });
const scratch = mkdtempSync(resolve('.scratch/bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

function install(build, folder) {
  for (const part of ['package.json', 'dist']) {
    cpSync(join(build, part), join(folder, 'node_modules/expect-faults', part), { recursive: true });
  }
}
install('.', scratch);

/** Builds an earlier commit with today's tools, for the projects that are `earlier`. */
export function installEarlier(commit) {
  const build = mkdtempSync(join(scratch, 'build-'));
  execFileSync('tar', ['-x', '-C', build], { input: execFileSync('git', ['archive', commit], { maxBuffer: 1e9 }) });
  execFileSync(process.execPath, ['scripts/build.mjs'], { cwd: build });
  install(build, join(scratch, 'earlier'));
}

const STRICT = "{ unclaimed: 'fail' }";

const CONFIGS = {
  jest: (settings, options) =>
    `import { withFaults } from 'expect-faults/jest/config'; export default withFaults(${settings}, ${options});`,
  vitest: (settings, options) =>
    `import { expectFaults } from 'expect-faults/vitest/plugin'; export default { plugins: [expectFaults(${options})], ...${settings} };`,
};

/**
 * `setup` is `bare`, `peer`, `line` for the setup line, or `plugin` for strict mode by the plugin or `withFaults`.
 * `options` is the code of the peer's or the plugin's options, and `config` is added to the runner's.
 */
export function createProject(runner, setup, files, { earlier = false, options, config } = {}) {
  const root = mkdtempSync(join(scratch, earlier ? 'earlier' : '', `${runner}-`));
  const setupFiles = { peer: ['./setup.js'], line: [`expect-faults/${runner}/setup`] }[setup] ?? [];
  const settings = JSON.stringify(
    runner === 'jest'
      ? { setupFilesAfterEnv: setupFiles, reporters: ['default'], cacheDirectory: join(scratch, 'cache'), ...config }
      : { test: { globals: true, setupFiles, ...config } },
  );
  const all = {
    'package.json': '{}',
    ...(setup === 'peer' && { 'setup.js': PEER_SETUP[runner](options ?? PEER_OPTIONS) }),
    [`${runner}.config.mjs`]:
      setup === 'plugin' ? CONFIGS[runner](settings, options ?? STRICT) : `export default ${settings};`,
    ...files,
  };
  mkdirSync(join(root, 'node_modules'));
  for (const [name, text] of Object.entries(all)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }

  /** Runs the tests. `result()` gives what they passed to the `save` of `SAVE`. */
  return function run({ env, mayFail = false } = {}) {
    rmSync(join(root, 'result.json'), { force: true });
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, COMMANDS[runner], {
      cwd: root,
      encoding: 'utf8',
      maxBuffer: 1e9,
      env: { ...process.env, NO_COLOR: '1', ...env },
    });
    const seconds = (performance.now() - start) / 1000;
    const output = stdout + stderr;
    if (status !== 0 && !mayFail)
      throw new Error(`${runner} failed with the setup "${setup}":\n${output.slice(-5000)}`);
    return { seconds, output, result: () => JSON.parse(readFileSync(join(root, 'result.json'), 'utf8')) };
  };
}

export const SAVE =
  "const save = (value) => process.getBuiltinModule('fs').writeFileSync('result.json', JSON.stringify(value));";
export const IMPORT = {
  jest: "const { faults } = require('expect-faults');",
  vitest: "import { faults } from 'expect-faults';",
};
