import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createProject, exec, isAtLeast, isInstalled, versionOf } from '../support/project';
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

  test.each([[[]], [['--reporters=expect-faults/jest/reporter']]])(
    '--reporters leaves none unwatched, with %j',
    async (more) => {
      const project = configured(`export default withFaults({ projects: ${projects} }, ${STRICT});`, files);
      const { failed, output } = await project.run({ args: ['--reporters=default', ...more] });
      expect([failed.sort(), existsSync(project.path('faults.json'))]).toEqual([['inline', 'path'], true]);
      expect(output.match(/^2 unclaimed faults/gm)).toHaveLength(1);
    },
  );

  test.each([
    [
      'inline',
      "export default { projects: [withFaults({ rootDir: 'own' }, { unclaimed: 'ignore' }), '<rootDir>/path'] };",
    ],
    ['by its path', "export default { projects: ['<rootDir>/wrapped', '<rootDir>/path'] };"],
    ['by a flag', 'export default {};', ['--projects', 'path', 'wrapped']],
  ])(
    'one that is wrapped %s gives no validation warning, and leaves the others alone',
    async (_, source, args = []) => {
      const strict = (text) => text.replace("'ignore'", "'fail'");
      const project = configured(strict(source), {
        ...files,
        'wrapped/jest.config.cjs': strict(files['wrapped/jest.config.cjs']),
      });
      const { tests, failed, output } = await project.run({ args });
      expect([tests.path, failed.length, output], output).toEqual([
        'passed',
        1,
        expect.not.stringContaining('Validation'),
      ]);
      expect((await project.run({ args: ['path/a', ...args] })).code).toBe(0);
    },
  );

  test('Jest warns of reporters that the user has put in one as often as it would have', async () => {
    const counts = [
      "[{ rootDir: 'own', reporters: ['default'] }, '<rootDir>/path']",
      "[withFaults({ rootDir: 'own', reporters: ['default'] }), '<rootDir>/wrapped']",
    ].map(async (list) => {
      const { code, output } = await configured(`export default { projects: ${list} };`, files).run();
      return [code, output.match(/Validation Warning/g)?.length ?? 0];
    });
    const [bare, ours] = await Promise.all(counts);
    expect(ours).toEqual(bare);
    // Jest 30.0 has no such warning.
    if (isAtLeast('jest', 30, 5)) expect(ours).toEqual([0, 1]);
  });

  const asking = (options) => ({
    ...files,
    'wrapped/jest.config.cjs': `module.exports = require('expect-faults/jest/config').withFaults({}, ${options});`,
  });
  const PATHS = "{ projects: ['<rootDir>/wrapped', '<rootDir>/path'] }";

  test.each([`withFaults(${PATHS}, { onReport: () => console.log('root heard') })`, PATHS])(
    "one's options for the reporter hold under %s",
    async (root) => {
      const options =
        "{ rules: [{ match: 'gone', action: 'ignore' }], unused: 'fail', json: 'own.json', onReport: () => console.log('own heard') }";
      const project = configured(`export default ${root};`, asking(options));
      const { code, failed, output } = await project.run();
      expect([code, failed, JSON.parse(project.read('own.json')).unused.length], output).toEqual([1, [], 1]);
      expect(output.match(/\w+ heard/g)).toEqual(root === PATHS ? ['own heard'] : ['own heard', 'root heard']);
    },
  );

  test('options for the reporter that disagree are refused', async () => {
    const project = configured(
      `export default withFaults(${PATHS}, { json: 'root.json' });`,
      asking("{ json: 'own.json' }"),
    );
    const { code, output } = await project.run();
    expect([code, unwrapped(output)]).toEqual([1, expect.stringContaining('but one reporter serves the whole run')]);
  });

  test.each([
    ['by its path', PATHS],
    ['under a lenient root', `withFaults(${PATHS})`],
    ['inline', "withFaults({ projects: [{ ...wrapped, rootDir: 'wrapped' }, '<rootDir>/path'] })"],
  ])('one keeps its options, and keeps them to itself, where its keys are replaced %s', async (_, root) => {
    const project = configured(`import wrapped from './wrapped/jest.config.cjs'; export default ${root};`, {
      ...files,
      'globals.cjs': 'module.exports = { own: 1 };',
      'path/jest.config.cjs': "module.exports = { globals: require('../globals.cjs') };",
      'wrapped/jest.config.cjs': `const base = require('expect-faults/jest/config').withFaults({}, { unclaimed: 'fail' });
        module.exports = { ...base, globals: require('../globals.cjs'), setupFilesAfterEnv: [] };`,
    });
    const { tests, output } = await project.run({ args: ['--runInBand'] });
    expect(tests, output).toEqual({ wrapped: 'failed', path: 'passed' });
  });

  test('those whose marks a merge has written over keep their options to themselves', async () => {
    const project = configured(
      `const strict = (rootDir) => {
        const made = structuredClone(withFaults({ rootDir }, { unclaimed: 'fail' }));
        return { ...made, unmockedModulePathPatterns: ['react'] };
      };
      export default { projects: [strict('own'), strict('inline'), { rootDir: 'path' }] };`,
      files,
    );
    const { tests, output } = await project.run();
    expect(tests, output).toEqual({ own: 'failed', inline: 'failed', path: 'passed' });
  });

  test('a config that is made and not used has no say', async () => {
    const project = configured(
      `const strict = withFaults(${PATHS}, ${STRICT}); export default process.env.STRICT ? strict : ${PATHS};`,
      files,
    );
    expect([(await project.run()).code, existsSync(project.path('faults.json'))]).toEqual([0, false]);
  });

  test('a tool may run one config after another', async () => {
    const project = configured(`export default { ...withFaults(${PATHS}, ${STRICT}), reporters: [] };`, {
      ...files,
      'plain.config.cjs': `module.exports = ${PATHS};`,
      'tool.cjs': `(async () => { for (const config of ['jest.config.mjs', 'plain.config.cjs', 'jest.config.mjs'])
        console.log('green:', (await require('jest').runCLI({ config, runInBand: true }, ['.'])).results.success); })();`,
    });
    const { output } = await exec(['tool.cjs'], { cwd: project.root });
    expect(output.match(/(?<=green: )\w+/g), output).toEqual(['false', 'true', 'false']);
    expect(output).not.toContain('Validation');
  });

  test('paths are taken from the root, wherever withFaults is called', async () => {
    const project = createProject('jest', {
      ...files,
      'path/log.js': 'module.exports = (text) => console.warn(text);',
      'path/a.test.js': "test('path', () => require('./log.js')('noise'));",
      'tools/make.cjs': `module.exports = (config) => require('expect-faults/jest/config').withFaults(config,
        { baseline: 'known.json', json: '<rootDir>/out/faults.json', wrappers: ['<rootDir>/path/log.js'] });`,
      'unit.config.cjs':
        "module.exports = require('./tools/make.cjs')({ projects: [{ rootDir: '<rootDir>/inline' }, '<rootDir>/path'] });",
    });
    await project.run({ args: ['-c', 'unit.config.cjs'], env: UPDATE });
    const { files: known } = JSON.parse(project.read('known.json'));
    expect(Object.values(known).flatMap(Object.keys)).toEqual(['inline/a.test.js', 'path/a.test.js']);
    expect(JSON.parse(project.read('out/faults.json')).faults).toHaveLength(2);
  });
});

test.each([
  ['a second withFaults', `withFaults(withFaults({}, { json: 'faults.json' }), { unclaimed: 'fail' })`],
  ['globals that replace its own', `{ ...withFaults({}, ${STRICT}), globals: { own: 1 } }`],
  ['a flag that replaces the setup', `withFaults({}, ${STRICT})`, ['--setupFilesAfterEnv=./jest-preset.js']],
  [
    'reporters and a setup that replace its own',
    `{ ...withFaults({}, ${STRICT}), reporters: undefined, setupFilesAfterEnv: [] }`,
  ],
  [
    'reporters and globals that replace its own',
    `{ ...withFaults({}, ${STRICT}), reporters: ['default'], globals: {} }`,
  ],
  [
    'reporters, globals and a setup that replace its own',
    `{ ...withFaults({}, ${STRICT}), reporters: ['default'], globals: {}, setupFilesAfterEnv: [] }`,
  ],
  [
    'flags that replace all three',
    `withFaults({}, ${STRICT})`,
    ['--reporters=default', '--globals={}', '--setupFilesAfterEnv=./jest-preset.js'],
  ],
  [
    'a second withFaults around globals that replace its own',
    `withFaults({ ...withFaults({}, { unclaimed: 'fail' }), globals: {} }, { json: 'faults.json' })`,
  ],
  [
    'reporters and projects that come after it',
    `{ ...withFaults({}, ${STRICT}), reporters: ['default'], projects: ['<rootDir>/p/*'] }`,
  ],
  [
    'reporters that are added to its own',
    `((made) => ({ ...made, reporters: [...made.reporters, 'summary'] }))(withFaults({}, ${STRICT}))`,
  ],
  ['a second withFaults with another report', `withFaults(withFaults({}, { json: 'first.json' }), ${STRICT})`],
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

describe('in a deep merge', () => {
  const merged = (parts, files) => configured(`import merge from 'deepmerge'; export default merge(${parts});`, files);

  test.each([
    ["withFaults({}, { unclaimed: 'fail' }), withFaults({}, { json: 'faults.json' })"],
    [`withFaults({}, ${STRICT}), { reporters: ['default'] }`],
    [`{ reporters: ['default'] }, withFaults({}, ${STRICT})`],
    ["withFaults({ projects: ['<rootDir>/p'] }, { unclaimed: 'fail' }), withFaults({}, { json: 'faults.json' })"],
  ])('of %s all options hold, and each reporter runs once', async (parts) => {
    const project = merged(parts, { 'p/a.test.js': NOISY('a'), 'p/package.json': '{}' });
    const { failed, output } = await project.run();
    const counts = [/^FAIL/gm, /^1 unclaimed fault/gm, /unwatched/g].map((line) => output.match(line)?.length ?? 0);
    expect([failed, counts, JSON.parse(project.read('faults.json')).faults.length], output).toEqual([
      ['a'],
      [1, 1, 0],
      1,
    ]);
  });

  test('of two strict configs a quiet suite is green', async () => {
    const strict = `withFaults({}, ${STRICT})`;
    const { code, output } = await merged(`${strict}, ${strict}`, { 'a.test.js': "test('a', () => {});" }).run();
    expect(code, output).toBe(0);
  });
});

test.each([
  ['given to it', "const made = withFaults({ automock: true, unmockedModulePathPatterns: ['real'] });"],
  ['put first later', "const made = withFaults({ automock: true }); made.unmockedModulePathPatterns.unshift('real');"],
  ['merged by index', "const made = withFaults({ automock: true }); made.unmockedModulePathPatterns[0] = 'real';"],
])('automock takes the modules that it takes without withFaults, with a pattern %s', async (_, source) => {
  const project = configured(`${source} export default made;`, {
    'a.test.js': "test('a', () => expect([require('./real.js')(), require('./other.js')()]).toEqual([1, undefined]));",
    'real.js': 'module.exports = () => 1;',
    'other.js': 'module.exports = () => 2;',
  });
  const { tests, output } = await project.run();
  expect(tests, output).toEqual({ a: 'passed' });
});

test.each([[[]], [['--bail']]])("the summary comes after Jest's own, with %j", async (args) => {
  const { output } = await configured(`export default withFaults({}, ${STRICT});`).run({ args });
  expect(output).toMatch(/^Tests: +1 failed[\s\S]*^1 unclaimed fault: 1 failed/m);
});

test.each([[{}], [{ AI_AGENT: '1' }]])('Jest chooses its reporter as it would have, with %j', async (env) => {
  const files = { 'a.test.js': "test('a', () => console.log('chatter'));" };
  const outputs = ['({})', 'withFaults({})'].map(async (config) => {
    const { output } = await configured(`export default ${config};`, files).run({ env });
    return output.replace(/^Time:.*| \([\d.]+ m?s\)/gm, '');
  });
  const [bare, ours] = await Promise.all(outputs);
  expect([ours, ours]).toEqual([bare, expect.stringContaining('1 passed')]);
});

test('where the scheduler has changed, the run fails and names the version', async () => {
  const project = configured(`import { createTestScheduler } from '@jest/core';
    export default async () => {
      Object.getPrototypeOf(await createTestScheduler({ reporters: [] }, {}))._addCustomReporter = undefined;
      return withFaults({});
    };`);
  const { code, output } = await project.run();
  expect([code, unwrapped(output)]).toEqual([
    1,
    expect.stringContaining(`in Jest ${versionOf('jest')}: its scheduler has no`),
  ]);
});

describe('what runs before the setup', () => {
  const files = {
    'jest-preset.js':
      "module.exports = { setupFiles: [__dirname + '/first.js'], setupFilesAfterEnv: [__dirname + '/third.js'] };",
    'first.js': "console.warn('of the preset');",
    'second.js':
      "process.emitWarning('of setupFiles'); const { error } = console; console.error = (text) => text === 'noise' || error(text); console.error('noise');",
    'third.js': "console.error('of the later preset');",
    'a.test.js': "test('a', () => { console.error('noise'); });",
  };
  const early = (options, more) =>
    configured(`export default withFaults({ preset: './jest-preset.js', setupFiles: ['./second.js'] }, ${options});`, {
      ...files,
      ...more,
    });
  const listed = (project) =>
    JSON.parse(project.read('faults.json'))
      .faults.filter(({ outcome }) => outcome !== 'ignored')
      .map(({ message, outcome, location }) => `${location.file} ${message}: ${outcome}`);
  const all = (outcome) =>
    ['first.js of the preset', 'second.js of setupFiles', 'third.js of the later preset'].map(
      (each) => `${each}: ${outcome}`,
    );

  test.each([
    [STRICT, 1, 'failed'],
    ["{ json: 'faults.json' }", 0, 'printed'],
  ])('is recorded, and with %s the exit code is %d', async (options, wanted, outcome) => {
    const project = early(options);
    const { code, tests, output } = await project.run();
    expect([code, tests, listed(project)], output).toEqual([wanted, { a: 'passed' }, all(outcome)]);
  });

  test('is admitted by a baseline, also under throw', async () => {
    const project = early("{ unclaimed: 'throw', baseline: 'known.json', json: 'faults.json' }");
    await project.run({ env: UPDATE });
    expect([(await project.run()).code, listed(project)]).toEqual([0, all('baselined')]);
  });

  test('is printed where a setup file throws, and the next file is watched', async () => {
    const project = early(STRICT, {
      'second.js':
        "const fs = require('node:fs'); if (!fs.existsSync('tried')) { fs.writeFileSync('tried', ''); throw new Error('broken'); }",
      'b.test.js': "test('a', () => {});",
      'a.test.js': "test('a', () => {});",
    });
    const { output } = await project.run({ args: ['--runInBand'] });
    expect([output, listed(project).length]).toEqual([expect.stringMatching(/^of the preset/m), 2]);
  });
});

test.each([
  [STRICT, 1],
  ['{}', 0],
])('a file that runs without the setup is named, and with %s the exit code is %d', async (options, wanted) => {
  const project = configured(`export default withFaults({ runner: './runner.cjs' }, ${options});`, {
    'a.test.js': NOISY('a'),
    'runner.cjs': `module.exports = class extends require('jest-runner').default {
      runTests(tests, ...rest) {
        const bare = ({ context, path }) => ({ path, context: { ...context, config: { ...context.config, setupFilesAfterEnv: Object.freeze([]) } } });
        return super.runTests(tests.map(bare), ...rest);
      } };`,
  });
  const { code, failed, output } = await project.run();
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
