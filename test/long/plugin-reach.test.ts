import { describe, expect, test } from 'vitest';
import { pluginProject } from '../support/plugin';
import { createProject, exec, isAtLeast, majorOf, versionOf } from '../support/project';
import { BASELINE, cli, UPDATE, unwrapped } from '../support/reporting';

const STRICT = "{ unclaimed: 'fail', json: 'faults.json' }";
const noisy = (folder = '') =>
  Object.fromEntries(
    ['a', 'b', 'c'].map((name) => [
      `${folder}${name}.test.js`,
      `import { test } from 'vitest'; test('${name}', () => console.warn('noise'));`,
    ]),
  );
const OPTIMIZER = "deps: { optimizer: { ssr: { enabled: true, include: ['depd'] } } }";
// Node warns of a module that it loads itself, unless its package says that it is one.
const asModules = { ...noisy(), 'package.json': '{ "type": "module" }' };
const inPackage = {
  ...noisy('packages/p/'),
  'packages/p/vitest.config.mjs': 'export default { test: { isolate: false } };',
};

describe('the plugin sets up every file', () => {
  const run = (project, args = []) => project.run({ args: ['--maxWorkers=1', ...args] });

  test.each([
    ['without isolation', noisy(), 'isolate: false'],
    ['in a VM pool', noisy(), "pool: 'vmForks'"],
    [
      'where all dependencies are external',
      noisy(),
      'isolate: false, server: { deps: { external: [/node_modules/] } }',
    ],
    ['where the library is inlined', noisy(), "server: { deps: { inline: ['expect-faults'] } }"],
    ['with the optimizer and no isolation', noisy(), `isolate: false, ${OPTIMIZER}`],
    // Vitest 4.0.0 fails to load its own modules there, also without the plugin.
    ...(versionOf('vitest') === '4.0.0'
      ? []
      : [['with the optimizer in a VM pool', noisy(), `pool: 'vmThreads', ${OPTIMIZER}`]]),
    ...(isAtLeast('vitest', 4, 1)
      ? [["without Vite's module runner", asModules, 'isolate: false, experimental: { viteModuleRunner: false }']]
      : []),
    ['of an inline project', noisy(), "projects: [{ test: { name: 'p', isolate: false, environment: 'jsdom' } }]"],
    ['of a project given by a glob', inPackage, "projects: ['packages/*'], isolate: false"],
  ])('%s', async (_, files, config) => {
    const { failed, output } = await run(pluginProject(STRICT, files, config));
    expect([failed.sort(), output], output).toEqual([['a', 'b', 'c'], expect.stringContaining('3 unclaimed faults')]);
  });

  test('and so does the setup line, with the optimizer and no isolation', async () => {
    const config = { isolate: false, deps: { optimizer: { ssr: { enabled: true, include: ['depd'] } } } };
    const project = createProject('vitest', noisy(), { config });
    const { failed } = await project.run({ args: ['--maxWorkers=1'], env: { EXPECT_FAULTS_UNCLAIMED: 'fail' } });
    expect(failed.sort()).toEqual(['a', 'b', 'c']);
  });

  test("before the user's setup files, also where those are to run side by side", async () => {
    const files = { 'a.test.js': "test('a', () => {});", 'own.js': "console.warn('early');" };
    const project = pluginProject(STRICT, files, "setupFiles: ['./own.js'], sequence: { setupFiles: 'parallel' }");
    const { code, output } = await run(project);
    expect([code, output]).toEqual([1, expect.stringContaining('1 unclaimed fault: 1 failed')]);
  });

  test('where startVitest replaces the global setup', async () => {
    const script = `import { startVitest } from 'vitest/node';
      await (await startVitest('test', [], { watch: false, globalSetup: ['./own.mjs'] })).close();`;
    const files = { ...inPackage, 'run.mjs': script, 'own.mjs': "export default () => console.log('own setup');" };
    const { output } = await exec(['run.mjs'], { cwd: pluginProject(STRICT, files, "projects: ['packages/*']").root });
    expect(output).toMatch(/own setup[\s\S]*3 unclaimed faults: 3 failed/);
  });

  test.each([
    ['a glob', {}, "projects: ['packages/*']"],
    ...(majorOf('vitest') < 4
      ? [['a workspace file', { 'vitest.workspace.mjs': "export default ['packages/*'];" }, '']]
      : []),
  ])('of projects from %s, and reports their merge under any reporter', async (_, files, config) => {
    const project = pluginProject(STRICT, { ...inPackage, ...files }, config);
    expect((await run(project, ['--reporter=blob'])).code).toBe(1);
    for (const args of [[], ['--reporter=tap']]) {
      project.write('faults.json', '');
      const { output } = await run(project, ['--merge-reports', ...args]);
      expect(output.match(/3 unclaimed faults: 3 failed/g)?.length, output).toBe(1);
      expect([output.includes('TAP version'), JSON.parse(project.read('faults.json')).faults.length]).toEqual([
        args.length > 0,
        3,
      ]);
    }
  });

  test('and a type check of the same file takes nothing from its report', async () => {
    const files = {
      'a.test.ts':
        "declare const test: Function, console: { warn: Function }; test('a', () => console.warn('known')); export {};",
      'b.test-d.ts': "declare const test: Function; test('types', () => {}); export {};",
      'tsconfig.json': '{ "compilerOptions": { "types": [], "lib": ["es2022"] } }',
    };
    const config = "typecheck: { enabled: true, include: ['*.test.ts', '*.test-d.ts'] }";
    const project = pluginProject(`{ baseline: '${BASELINE}' }`, files, config);
    const { code, output } = await project.run({ env: UPDATE });
    expect([code, output], output).toEqual([0, expect.stringContaining('holds 1 fault')]);
  });
});

describe('a file that ran unwatched', () => {
  const REMOVES_SETUP =
    "{ name: 'other', configureVitest({ project }) { if (project.name === 'bare') project.config.setupFiles = []; } }";
  const PROJECTS = `projects: [
    { extends: true, test: { name: 'watched', include: ['quiet.test.js'] } },
    { extends: true, test: { name: 'bare', include: ['a.test.js', 'skipped.test.js'] } }]`;
  const files = { ...noisy(), 'quiet.test.js': "test('q', () => {});", 'skipped.test.js': "test.skip('s', () => {});" };
  const NAMED = /1 test file ran unwatched:.*\n {2}a\.test\.js\n/;

  test.each([
    ["unclaimed: 'fail'", {}, 1],
    ["rules: [{ match: 'noise', action: 'throw' }]", {}, 1],
    [`baseline: '${BASELINE}'`, UPDATE, 1],
    ['', { EXPECT_FAULTS_UNCLAIMED: 'fail' }, 1],
    ["unclaimed: 'fail'", { EXPECT_FAULTS_UNCLAIMED: 'print' }, 0],
    ['', {}, 0],
  ])('is named, and with { %s } and %j the exit code is %d', async (options, env, expected) => {
    const { code, failed, output } = await pluginProject(`{ ${options} }`, files, PROJECTS, REMOVES_SETUP).run({ env });
    expect([code, failed, output], output).toEqual([expected, [], expect.stringMatching(NAMED)]);
    expect(unwrapped(output).includes('could have failed a test in an unwatched file')).toBe(expected === 1);
  });

  test.runIf(majorOf('vitest') < 5)('is not said of a benchmark', async () => {
    const bench = "import { bench } from 'vitest'; bench('b', () => {}, { iterations: 1, time: 0, warmupTime: 0 });";
    const project = pluginProject(STRICT, { 'a.bench.js': bench }, "projects: [{ test: { name: 'p' } }]");
    const { code, output } = await project.run({ command: ['bench', '--run'] });
    expect([code, output]).toEqual([0, expect.not.stringContaining('unwatched')]);
  });

  test('stays named in the JSON, on the page and in a merge', async () => {
    const project = pluginProject("{ json: 'faults.json', html: 'faults.html' }", files, PROJECTS, REMOVES_SETUP);
    await project.run();
    expect(JSON.parse(project.read('faults.json')).unwatched).toEqual(['a.test.js']);
    expect(project.read('faults.html')).toContain('"unwatched":["a.test.js"]');
    expect((await cli(project.root, ['merge', 'faults.json'])).output).toMatch(NAMED);
  });
});

describe('a project that lists the plugin itself', () => {
  const own = (options, more = '') => `import { expectFaults } from 'expect-faults/vitest/plugin';
    export default { plugins: [expectFaults(${options})], test: { ${more} } };`;
  const project = (root, config) =>
    pluginProject(
      root,
      { ...noisy('packages/p/'), 'packages/p/vitest.config.mjs': config },
      "projects: ['packages/*']",
    );

  test('has its baseline in its own folder, and a reporter that it lists serves the run', async () => {
    const listing = project(
      '',
      own(`{ baseline: '${BASELINE}' }`, "reporters: [['expect-faults/vitest/reporter', { json: 'own.json' }]]"),
    );
    await listing.run({ env: UPDATE });
    expect(Object.keys(JSON.parse(listing.read(`packages/p/${BASELINE}`)).files)).toEqual(Object.keys(noisy()));
    expect(JSON.parse(listing.read('own.json')).faults.length).toBe(3);
  });

  test('may not give the one reporter other options', async () => {
    const config = own(
      "{ json: 'one.json' }",
      "reporters: [['expect-faults/vitest/reporter', { json: 'other.json' }]]",
    );
    const { code, output } = await project('', config).run();
    expect([code, unwrapped(output)]).toEqual([1, expect.stringContaining('but one reporter serves the whole run')]);
  });
});
