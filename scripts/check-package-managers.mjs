// Installs the packed tarball with pnpm and with Yarn Plug'n'Play, outside the checkout, and takes a noisy project to
// strict in each. It needs the npm registry. `node scripts/check-package-managers.mjs yarn` checks only that one.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const workspace = mkdtempSync(join(tmpdir(), 'expect-faults-managers-'));
process.on('exit', () => rmSync(workspace, { recursive: true, force: true }));
const npm = (...args) => execFileSync('npm', args, { encoding: 'utf8' }).trim();

const registry = npm('config', 'get', 'registry').replace(/\/$/, '');
const ENV = {
  NO_COLOR: '1',
  YARN_NPM_REGISTRY_SERVER: registry,
  YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
  YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
  YARN_ENABLE_TELEMETRY: 'false',
};

/** One warning of the project's own, two that are put down to its line, and one that stays a dependency's. */
const NOISY = `test('noisy', () => {
  console.warn('from the project');
  require('express')().del('/', () => {});
  require('vue').reactive(1);
  require('prop-types').checkPropTypes({ id: require('prop-types').string }, { id: 1 }, 'prop', 'Row');
});
`;
const BASELINE = { baseline: 'faults.baseline.json' };
const REPORTS = { json: 'faults.json', html: 'faults.html' };

const CONFIGS = {
  'vitest.config.mjs': `import { expectFaults } from 'expect-faults/vitest/plugin';
    const project = (name) => ({ test: { name, globals: true, include: [name + '/*.test.js'] } });
    const options = process.env.NOISY ? {} : ${JSON.stringify({ ...BASELINE, ...REPORTS })};
    export default { plugins: [expectFaults(options)], test: { projects: [project('one'), project('two')] } };`,
  'resolved.config.cjs': `module.exports = {
    test: { globals: true, setupFiles: [require.resolve('expect-faults/vitest/setup')], include: ['asserts.spec.js'] },
  };`,
  'jest.config.js': `module.exports = {
    setupFilesAfterEnv: [require.resolve('expect-faults/jest/setup'), ...(process.env.NOISY ? [] : ['./strict.js'])],
    reporters: ['default', ['expect-faults/jest/reporter', ${JSON.stringify(REPORTS)}]],
  };`,
  'strict.js': `require('expect-faults/jest').setup(${JSON.stringify(BASELINE)});`,
  'asserts.spec.js': "test('asserts', () => expect(() => console.warn('w')).toEmitWarning({ origin: 'self' }));",
};

function check(name, bin, tarball) {
  const cwd = join(workspace, name);
  const read = (file) => readFileSync(join(cwd, file), 'utf8');
  function write(file, text) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), text);
  }
  function run(args, status, env) {
    const result = spawnSync(process.execPath, [bin, ...args], {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, ...ENV, ...env },
    });
    const output = result.stdout + result.stderr;
    assert.equal(result.status, status, `${name} ${args.join(' ')}:\n${output}`);
    return output;
  }

  const devDependencies = { 'expect-faults': `file:${tarball}`, vitest: '4', vite: '7', jest: '30' };
  write(
    'package.json',
    JSON.stringify({ private: true, dependencies: { express: '4', vue: '3', 'prop-types': '15' }, devDependencies }),
  );
  for (const [file, text] of Object.entries(CONFIGS)) write(file, text);
  run(['install'], 0);
  assert.equal(existsSync(join(cwd, '.pnp.cjs')), name === 'yarn');
  assert.match(run(['exec', 'vitest', 'run', '-c', 'resolved.config.cjs'], 0), /1 passed/);

  for (const runner of [['vitest', 'run'], ['jest']]) {
    const tests = ['one/a.test.js', 'two/b.test.js'];
    const command = ['exec', ...runner];
    for (const file of tests) write(file, NOISY);
    for (const file of [BASELINE.baseline, REPORTS.html]) rmSync(join(cwd, file), { force: true });
    assert.match(run(command, 0, { NOISY: '1' }), /from the project/);

    run(command, 0, { EXPECT_FAULTS_BASELINE: 'update' });
    const { files } = JSON.parse(read(BASELINE.baseline));
    assert.deepEqual(Object.keys(files), tests);
    for (const file of tests) {
      assert.deepEqual(Object.keys(files[file]), ['node_modules/prop-types/checkPropTypes.js', file]);
      assert.equal(Object.keys(files[file][file]).length, 3);
    }

    run(command, 0);
    const known = JSON.parse(read(REPORTS.json)).faults.filter(({ testFile }) => testFile === tests[0]);
    assert.deepEqual(
      known.map(({ outcome, origin, stack }) => [outcome, origin, stack.find(({ kind }) => kind === 'project').line]),
      [
        ['baselined', 'self', 2],
        ['baselined', 'direct', 3],
        ['baselined', 'direct', 4],
        ['baselined', 'direct', 5],
      ],
    );
    assert.match(read(REPORTS.html), /from the project/);

    write(tests[1], `${NOISY}test('new', () => console.warn('a new one'));`);
    assert.match(run(command, 1), /a new one\s+two\/b\.test\.js:7:/);
    console.log(`${name}, ${runner[0]}: from noisy to strict, with the right locations and keys`);
  }
}

const tarball = join(workspace, npm('pack', '--silent', '--pack-destination', workspace).split('\n').at(-1));
const tools = join(workspace, 'tools');
npm('install', '--prefix', tools, '--loglevel=error', 'pnpm@10', '@yarnpkg/cli-dist@4');
for (const name of process.argv[2] ? [process.argv[2]] : ['pnpm', 'yarn']) {
  check(name, join(tools, 'node_modules/.bin', name), tarball);
}
