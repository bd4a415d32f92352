import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createProject, isInstalled } from '../support/project';
import { UPDATE, unwrapped } from '../support/reporting';

const NOISY = (title) => `test('${title}', () => console.warn('noise'));`;
const STRICT = "{ unclaimed: 'fail', json: 'faults.json' }";

function configured(source, files = { 'a.test.js': NOISY('a') }) {
  return createProject('jest', {
    ...files,
    'jest.config.mjs': `import { withFaults } from 'expect-faults/jest/config';\n${source}`,
  });
}

test.each([
  ['an object', '{ transform: {} }'],
  ['a promise', 'Promise.resolve({ transform: {} })'],
  ['a function', 'async () => ({ transform: {} })'],
  [
    'one that has the setup line and the reporter already',
    "{ setupFilesAfterEnv: ['expect-faults/jest/setup'], reporters: ['default', ['expect-faults/jest/reporter', { html: 'faults.html' }]] }",
  ],
])('makes %s strict, with one summary and its report', async (name, config) => {
  const project = configured(`export default withFaults(${config}, ${STRICT});`);
  const { code, failed, output } = await project.run();
  expect([code, failed, output.match(/^1 unclaimed fault: 1 failed/gm)?.length], output).toEqual([1, ['a'], 1]);
  expect(JSON.parse(project.read('faults.json')).faults).toHaveLength(1);
  expect(existsSync(project.path('faults.html'))).toBe(name.includes('already'));
});

test('from CommonJS, beside a preset, and under a setup() that overrides one of its options', async () => {
  const project = createProject('jest', {
    'own.config.cjs': `module.exports = require('expect-faults/jest/config').withFaults(
      { preset: './preset/jest-preset.js', globals: { own: 1 }, setupFilesAfterEnv: ['./own.js'] },
      { unclaimed: 'fail', rules: [{ match: /no[i]se/, action: 'ignore' }] });`,
    'preset/jest-preset.js':
      "module.exports = { transform: {}, globals: { preset: 2 }, setupFilesAfterEnv: [__dirname + '/setup.js'] };",
    'preset/setup.js': 'globalThis.ready = 3;',
    'own.js': "require('expect-faults/jest').setup({ notices: true });",
    'a.test.js': `${NOISY('ignored')} test('logs', () => console.log('text')); test('globals', () => expect([own, preset, ready]).toEqual([1, 2, 3]));`,
  });
  const { tests, output } = await project.run({ args: ['-c', 'own.config.cjs'] });
  expect(tests, output).toEqual({ ignored: 'passed', logs: 'failed', globals: 'passed' });
});

describe('with projects', () => {
  const files = {
    ...Object.fromEntries(['inline', 'own', 'path', 'wrapped'].map((name) => [`${name}/a.test.js`, NOISY(name)])),
    'path/jest.config.cjs': 'module.exports = { transform: {} };',
    'wrapped/jest.config.cjs':
      "module.exports = require('expect-faults/jest/config').withFaults({ transform: {} }, { unclaimed: 'ignore' });",
  };
  const projects =
    "[{ rootDir: '<rootDir>/inline' }, withFaults({ rootDir: '<rootDir>/own' }, { unclaimed: 'ignore' }), '<rootDir>/path', '<rootDir>/wrapped']";

  test.each([['--runInBand'], ['--maxWorkers=2']])(
    'it serves each that has no options of its own, from one baseline, under %s',
    async (flag) => {
      const project = configured(
        `export default withFaults({ projects: ${projects} }, { baseline: 'known.json' });`,
        files,
      );
      const first = await project.run({ args: [flag] });
      expect(first.failed.sort(), first.output).toEqual(['inline', 'path']);
      expect(first.output).not.toContain('Validation Warning');
      await project.run({ args: [flag], env: UPDATE });
      expect(Object.keys(JSON.parse(project.read('known.json')).files)).toEqual(['inline/a.test.js', 'path/a.test.js']);
      expect((await project.run({ args: [flag] })).code).toBe(0);
    },
  );

  test('--reporters cannot leave one unwatched', async () => {
    const project = configured(`export default withFaults({ projects: ${projects} }, ${STRICT});`, files);
    const without = await project.run({ args: ['--reporters=default'] });
    expect([without.code, unwrapped(without.output)]).toEqual([1, expect.stringContaining('would go unwatched')]);
    const { failed } = await project.run({ args: ['--reporters=default', '--reporters=expect-faults/jest/reporter'] });
    expect([failed.sort(), existsSync(project.path('faults.json'))]).toEqual([['inline', 'path'], true]);
  });
});

test.each([
  ['a second withFaults', `withFaults(withFaults({}, { json: 'faults.json' }), { unclaimed: 'fail' })`],
  ['globals that replace its own', `{ ...withFaults({}, ${STRICT}), globals: { own: 1 } }`],
  ['--globals', `withFaults({}, ${STRICT})`, ['--globals={"own":1}']],
  ['projects by a glob', `withFaults({ projects: ['<rootDir>/p/*'] }, ${STRICT})`],
  ['projects from a preset', `withFaults({ preset: './jest-preset.js' }, ${STRICT})`],
  [
    'projects that are added after it',
    `{ ...withFaults({}, ${STRICT}), projects: [{ rootDir: 'p/a' }, { rootDir: 'p/b' }] }`,
  ],
])('strict mode holds with %s', async (_, config, args = []) => {
  const project = configured(`export default ${config};`, {
    'p/a/a.test.js': NOISY('a'),
    'p/b/b.test.js': NOISY('b'),
    'p/a/package.json': '{}',
    'p/b/package.json': '{}',
    'jest-preset.js': "module.exports = { projects: [{ rootDir: 'p/a' }, { rootDir: 'p/b' }] };",
  });
  const { failed, output } = await project.run({ args });
  expect([failed.sort(), output.includes('unwatched'), existsSync(project.path('faults.json'))], output).toEqual([
    ['a', 'b'],
    false,
    true,
  ]);
});

test('--reporters leaves strict mode on, and is told of', async () => {
  const { failed, output } = await configured(`export default withFaults({}, ${STRICT});`).run({
    args: ['--reporters', 'default'],
  });
  expect([failed, unwrapped(output)]).toEqual([['a'], expect.stringContaining('so there is no summary')]);
});

test.each([
  [STRICT, 1],
  ['{}', 0],
])('a file that runs without the setup is named, and with %s the exit code is %d', async (options, wanted) => {
  const project = configured(`export default withFaults({}, ${options});`, { 'a.test.js': NOISY('a'), 'other.js': '' });
  const { code, failed, output } = await project.run({ args: ['--setupFilesAfterEnv=./other.js'] });
  expect([code, failed, output]).toEqual([
    wanted,
    [],
    expect.stringMatching(/1 test file ran unwatched.*\n +a\.test\.js/),
  ]);
});

test.each([
  ["withFaults({}, { unclaimd: 'fail' })", 'Did you mean "unclaimed"?'],
  ['withFaults({}, { normalize: [(text) => text] })', 'Write the step as [RegExp, replacement]'],
  ["withFaults('jsdom')", 'Make it an object, a promise or a function'],
])('%s is refused', async (call, message) => {
  const { code, output } = await configured(`export default ${call};`).run();
  expect([code, unwrapped(output)]).toEqual([1, expect.stringContaining(message)]);
});

describe.runIf(isInstalled('next'))('with the real', () => {
  const source = {
    'a.test.ts':
      "import { faults } from 'expect-faults';\nconst text: string = 'noise';\ntest('a', () => console.warn(text));\ntest('b', () => { console.warn(text); expect(faults).toHaveWarning(); });",
  };

  test.each([
    [
      'next/jest',
      "import nextJest from 'next/jest.js'; export default withFaults(nextJest({ dir: './' })({}), OPTIONS);",
    ],
    ['ts-jest', "export default withFaults({ preset: 'ts-jest' }, OPTIONS);"],
  ])('%s', async (_, config) => {
    const files = {
      ...source,
      'pages/index.js': '',
      'tsconfig.json':
        '{ "compilerOptions": { "strict": true, "skipLibCheck": true, "target": "es2022", "module": "commonjs", "types": ["jest"] } }',
    };
    const { tests, failure, output } = await configured(config.replace('OPTIONS', STRICT), files).run({
      env: { NEXT_TELEMETRY_DISABLED: '1' },
    });
    expect(tests, output).toEqual({ a: 'failed', b: 'passed' });
    expect(failure('a')).toMatch(/noise\n +a\.test\.ts:3:/);
  });
});
