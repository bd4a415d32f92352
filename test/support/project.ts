// Runs real runners, in child processes, on small projects that have the library installed as a user would.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { afterAll, expect } from 'vitest';
import { cleanEnv } from './env';
import { folderWithReact, reactMajors } from './react-versions';

export const repo = fileURLToPath(new URL('../..', import.meta.url));

/** The matrix points these at other versions, installed beside the packed tarball. */
const installation = process.env.TEST_INSTALLATION;
export const node = process.env.TEST_NODE ?? process.execPath;
export const RUNNERS = ['vitest', 'jest'];

const parent = join(installation ?? repo, '.scratch');
mkdirSync(parent, { recursive: true });
export const scratch = mkdtempSync(join(parent, 'run-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));
if (!installation) {
  for (const part of ['package.json', 'dist']) {
    cpSync(join(repo, part), join(scratch, 'node_modules/expect-faults', part), { recursive: true });
  }
}

const require = createRequire(join(scratch, 'index.js'));
export const reactVersions = () => reactMajors(scratch);
export const packageFolder = (name) => dirname(require.resolve(`${name}/package.json`));
export const isInstalled = (name) => require.resolve.paths(name).some((folder) => existsSync(join(folder, name)));
export const versionOf = (name) => require(`${name}/package.json`).version;
export const majorOf = (name) => Number.parseInt(versionOf(name), 10);
export const isAtLeast = (name, major, minor) =>
  (majorOf(name) - major || Number(versionOf(name).split('.')[1]) - minor) >= 0;
const BINS = { vitest: 'vitest.mjs', jest: 'bin/jest.js' };
export const binOf = (runner) => join(packageFolder(runner), BINS[runner]);

export function exec(args, { cwd, env = {}, command = node }) {
  const options = { cwd, env: { ...cleanEnv(), ...env }, maxBuffer: 1e9, timeout: 220_000 };
  return new Promise((resolve) => {
    execFile(command, args, options, (error, stdout, stderr) => {
      const raw = stdout + stderr;
      resolve({ code: error ? (error.code ?? error.signal) : 0, raw, stdout, output: stripVTControlCharacters(raw) });
    });
  });
}

/**
 * `setup` is the source of the options, `false` for a project without the library, and absent for the one setup line.
 * `before` and `after` are further setup files. `config` is merged into the runner's, and `vite` into Vite's.
 * `react` is the major version of React to use.
 */
export function createProject(runner, files, { setup, before, after, config = {}, vite, react } = {}) {
  const root = mkdtempSync(join(react ? folderWithReact(scratch, react) : scratch, `${runner}-`));
  const path = (name) => join(root, name);
  const read = (name) => readFileSync(path(name), 'utf8');
  function write(name, text) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  }

  const ours = typeof setup === 'string' && `import { setup } from 'expect-faults/${runner}';\nsetup(${setup});`;
  const setupFiles = Object.entries({ before, ours, after }).flatMap(([name, source]) => {
    if (name === 'ours' && setup === undefined) return `expect-faults/${runner}/setup`;
    if (source) write(`${name}.setup.ts`, source);
    return source ? `./${name}.setup.ts` : [];
  });
  const babel = JSON.parse(readFileSync(join(repo, 'test/support/babel.json'), 'utf8'));
  const settings = {
    // The sample has its dependencies above its root, as in a workspace.
    vitest: {
      ...vite,
      server: { fs: { allow: [installation ?? repo] } },
      test: { globals: true, setupFiles, reporters: ['default'], ...config },
    },
    jest: {
      setupFilesAfterEnv: setupFiles,
      transform: { '\\.[jt]s$': ['babel-jest', babel] },
      reporters: ['default'],
      ...config,
    },
  }[runner];
  if (runner === 'vitest')
    settings.test.reporters = [...settings.test.reporters, ['json', { outputFile: 'results.json' }]];
  write('package.json', '{ "name": "sample" }');
  write(`${runner}.config.mjs`, `export default ${JSON.stringify(settings, null, 2)};`);
  for (const [name, text] of Object.entries(files)) write(name, text);

  /** `tests` has each test's status by its title, and `failure(title)` its errors. */
  async function run({ args = [], env = {}, nodeArgs = [], command = ['run'] } = {}) {
    rmSync(path('results.json'), { force: true });
    const own =
      runner === 'vitest'
        ? command
        : ['--json', '--outputFile=results.json', '--cacheDirectory', join(scratch, 'cache')];
    const result = await exec([...nodeArgs, binOf(runner), ...own, ...args], {
      cwd: root,
      env,
    });
    const suites = existsSync(path('results.json')) ? JSON.parse(read('results.json')).testResults : [];
    const all = suites.flatMap((suite) => suite.assertionResults);
    const statusOf = ({ status }) => (status === 'pending' ? 'skipped' : status);
    return {
      ...result,
      tests: Object.fromEntries(all.map((test) => [test.title, statusOf(test)])),
      failed: all.filter((test) => test.status === 'failed').map((test) => test.title),
      failure: (title) => stripVTControlCharacters(all.find((test) => test.title === title).failureMessages.join('\n')),
    };
  }

  return { root, path, read, write, run };
}

/** Checks a run in which the tests whose title starts with "fails" have to fail, and all others to pass. */
export function expectFailuresByTitle({ tests, output }, count) {
  const wanted = Object.keys(tests).map((title) => [title, title.startsWith('fails') ? 'failed' : 'passed']);
  expect([tests, wanted.length], output).toEqual([Object.fromEntries(wanted), count]);
}

/** What the sample tests below take for granted. It is one line, so that their line numbers are easy to tell. */
export const PRELUDE =
  "const mocker = typeof vi === 'undefined' ? jest : vi; const sleep = (ms) => new Promise((r) => setTimeout(r, ms));";
/** TypeScript drops an import that nothing uses, and a file that has not loaded the log holds no faults. */
const IMPORTS = "import { capture, faults, passThrough, record, silence } from 'expect-faults'; void faults;";

export const sample = (source) => `${IMPORTS} ${PRELUDE}${source}`;

/** Runs one test file. */
export function runSample(runner, source, options = {}) {
  return createProject(runner, { 'a.test.ts': sample(source), ...options.files }, options).run(options);
}

const CODE_FRAME = /^ *>? *\d+ ?\|.*/gm;
/** Vitest 3 gives each error a first time in its list of tests. */
const LISTED_ERROR = /^ +→ [\s\S]*?(?=^ +[✓×↓❯→] |^ Test Files)/gm;

/** How often a text shows, other than where the runner repeats it. */
export const timesPrinted = (output, text) =>
  output.replace(CODE_FRAME, '').replace(LISTED_ERROR, '').split(text).length - 1;

/** Code that leaves a rejection unhandled. Its message stands in no code frame. */
export const leak = (text) => `Promise.reject(new Error('${text}' + ' leak'));`;
