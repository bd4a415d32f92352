import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compare } from '../differential/compare';
import { browserSource } from '../support/browser';
import { DOM_FAILURES, DOM_SUITE } from '../support/dom-suite';
import { createProject, expectFailuresByTitle, majorOf, node, PRELUDE, sample, scratch } from '../support/project';
import { REACT_APP, REACT_MISTAKES } from '../support/react-app';

function inBrowser(files, { setup = 'expect-faults/vitest/setup', more = '', reporter = '', plugin } = {}) {
  const { imports, browser } = browserSource(majorOf('vitest'));
  const config = `${imports}
    import { expectFaults } from 'expect-faults/vitest/plugin';
    export default {
      plugins: [${plugin ? `expectFaults(${plugin})` : ''}],
      esbuild: { jsx: 'automatic' },
      cacheDir: './cache/node_modules/.vite',
      server: { fs: { allow: ['../../..'] } },
      optimizeDeps: { include: ['react', 'react/jsx-dev-runtime', 'react-dom/client', '@testing-library/react'] },
      test: {
        globals: true, setupFiles: [${plugin ? '' : `'${setup}'`}], reporters: ['default', ${reporter} ['json', { outputFile: 'results.json' }]], ${more}
        browser: ${browser},
      },
    };`;
  return createProject('vitest', { ...files, 'vitest.config.mjs': config });
}

describe.runIf(process.env.TEST_BROWSER)("Vitest's browser mode", () => {
  test('each error is one fault, of the right test, and no Node built-in loads', async () => {
    const { failed, failure, output, tests } = await inBrowser({ 'a.test.ts': sample(DOM_SUITE) }).run();
    expect([failed, Object.keys(tests).length], output).toEqual([DOM_FAILURES, 11]);
    expect(failure(DOM_FAILURES[0])).toMatch(/left 1 fault unclaimed:\n.*the other one\n\s+a\.test\.ts:7:/);
    expect(output).not.toMatch(
      /Unhandled Error|externalized for browser|new dependencies|Error: (timer|listener|reported|boom)/,
    );
  });

  test('without async context, what cannot be known is said', async () => {
    const source = sample(`
      test.concurrent('a', async () => { await sleep(20); expect(() => faults.length).toThrow(/cannot tell/); await sleep(40); });
      test.concurrent('b', () => sleep(60));
      test('siblings', async () => {
        const [quiet] = await Promise.allSettled([expect(() => sleep(30)).not.toEmitWarning(), capture(() => sleep(5).then(() => console.warn('w')))]);
        expect(quiet.reason.message).toMatch(/cannot tell/);
      });
      test('nested', () => expect(async () => { await sleep(1); silence(() => console.warn('w'), 'other'); }).toEmitWarning('w'));
      test('handled late', async () => {
        const promise = Promise.reject(new Error('slow'));
        await sleep(10);
        await promise.catch(() => {});
        await faults.settled();
        expect(faults).toHaveExactFaults([{ level: 'warning', channel: 'rejection' }]);
      });`);
    const { code, output } = await inBrowser({ 'a.test.ts': source }).run();
    expect(code, output).toBe(0);
  });

  test('an assertion in a timer goes to the runner, and so does an error under its switch', async () => {
    const assertion =
      "test('timer', async () => { faults.allow(); setTimeout(() => expect(1).toBe(2)); await sleep(20); });";
    const failing = await inBrowser({ 'a.test.ts': sample(assertion) }).run();
    expect([failing.code, failing.output]).toEqual([1, expect.stringContaining('expected 1 to be 2')]);

    const leak = { 'a.test.ts': "test('leaks', () => { Promise.reject(new Error('leak')); });" };
    const ignored = await inBrowser(leak, { more: 'dangerouslyIgnoreUnhandledErrors: true,' }).run();
    expect([ignored.code, ignored.output]).toEqual([0, expect.stringContaining('Error: leak')]);

    const held = { 'a.test.ts': sample(leak['a.test.ts']) };
    const given = await inBrowser(held, { more: 'dangerouslyIgnoreUnhandledErrors: true,' }).run();
    expect([given.code, given.output]).toEqual([0, expect.stringMatching(/Unhandled Rejection.*\nError: leak/)]);
  });

  test("the plugin's options arrive, React's mistakes lead to their line, and a sync act needs no await", async () => {
    const source = `${REACT_MISTAKES}
      test('ignored', () => console.warn('noise 7'));
      describe('a block', () => { faults.allow('allowed'); test('allowed', () => console.warn('allowed')); });
      test('not allowed', () => console.warn('allowed'));
      test('a sync act', () => { expect(() => act(() => console.warn('%o', [1]))).toEmitWarning('[ 1, [length]: 1 ]'); });`;
    const plugin = "{ unclaimed: 'fail', rules: [{ match: /noise \\d|DevTools/, action: 'ignore' }] }";
    const { failed, failure, output } = await inBrowser({ ...REACT_APP, 'a.test.jsx': source }, { plugin }).run();
    expect(failed, output).toEqual([
      'a missing key',
      'an update outside act',
      'bad nesting',
      'a crashing child',
      'not allowed',
    ]);
    expect(failure('a missing key')).toContain(majorOf('react') < 19 ? 'in <List>' : 'src/List.jsx:3:');
    expect(failure('an update outside act')).toMatch(/src\/Clock\.jsx:6:\d+, in <Clock>, raised by react-dom/);
    expect(failure('a crashing child')).toMatch(/left 1 fault[\s\S]*src\/Price\.jsx:2:\d+, in <Price>/);
    expect(failure('a crashing child')).toMatch(/· at Price \(src\/Price\.jsx:2:/);
  });

  test('an index map with a sourceRoot is followed, and a quiet file prints at once', async () => {
    const section = { version: 3, sourceRoot: '/original/', sources: ['old.ts'], names: [], mappings: 'AAyCA' };
    const map = { version: 3, sections: [{ offset: { line: 1, column: 0 }, map: section }] };
    const files = {
      'public/bundle.js': `// a banner\nglobalThis.old = () => { console.warn('old'); };\n//# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify(map))}`,
      'a.test.ts': sample(`test('mapped', async () => {
        await new Promise((onload) => document.head.append(Object.assign(document.createElement('script'), { src: '/bundle.js', onload })));
        expect(old).toEmitWarning({ file: 'original/old.ts', where: ({ location }) => location.line === 42 });
      });`),
      'b.test.ts': "test('quiet', () => console.warn('at', 'once'));",
    };
    const { code, output } = await inBrowser(files).run();
    expect([code, output], output).toEqual([0, expect.stringMatching(/at once\n(?!.*\(console\))/)]);
  });

  test("by default no test fails for another's error, and no frame of the library is printed", async () => {
    const source = `${PRELUDE}
      test('fails by its own', async () => { Promise.reject(new Error('own')); await sleep(20); });
      test('leaves one', () => { Promise.reject(new Error('left over')); });
      test('fails by a listener', () => { const button = document.createElement('button'); button.onclick = () => { throw new Error('click'); }; button.click(); });
      test('innocent', async () => { console.trace('traced'); console.warn('warned'); await sleep(20); });`;
    const result = await inBrowser({ 'a.test.js': source }, { plugin: '{}', more: 'printConsoleTrace: true,' }).run();
    expectFailuresByTitle(result, 4);
    expect(result.output).toMatch(/Unhandled Rejection.*\nError: left over/);
    expect(result.output).toMatch(/traced\n[\s\S]*warned\n.*a\.test\.js:5/);
    expect(result.output).not.toContain('expect-faults/dist');
  });

  const REQUESTS =
    "const requests = () => performance.getEntriesByType('resource').filter((each) => each.initiatorType === 'xmlhttprequest');";
  const MISSING_KEY = `${REQUESTS} import { render } from '@testing-library/react'; import { List } from './src/List';
    beforeAll(() => performance.clearResourceTimings());
    test('warns', () => { render(<List items={['a']} />); ASSERTION });
    test('the page has asked for nothing', async () => { await new Promise((resolve) => setTimeout(resolve, 50)); expect(requests()).toEqual([]); });`;

  test('the reporter maps the stacks of what nobody wants, and of what is asserted by its text, also for a blob', async () => {
    const files = {
      ...REACT_APP,
      'a.test.jsx': MISSING_KEY.replace('ASSERTION', ''),
      'b.test.jsx': `import { faults } from 'expect-faults'; ${MISSING_KEY.replace('ASSERTION', "expect(faults).toHaveError('key');")}`,
    };
    const project = inBrowser(files, { plugin: "{ json: 'faults.json' }" });
    function check({ code, output }) {
      expect(code, output).toBe(0);
      const { faults, testFiles } = JSON.parse(project.read('faults.json'));
      const source = expect.stringMatching(/node_modules\/react(-dom)?\/cjs\/react.*\.js$/);
      const stack = expect.arrayContaining([
        expect.objectContaining({ file: expect.stringMatching(/^[ab].test.jsx$/), line: 3, kind: 'project' }),
      ]);
      const fault = { origin: 'direct', location: { file: source }, stack };
      expect(faults).toMatchObject([
        { ...fault, outcome: 'printed' },
        { ...fault, outcome: 'claimed' },
      ]);
      expect(testFiles[0].counts).toEqual([{ source, message: expect.stringContaining('"key"'), count: 1 }]);
    }
    check(await project.run());
    await project.run({ args: ['--reporter=blob'] });
    rmSync(project.path('faults.json'));
    check(await project.run({ args: ['--merge-reports'] }));
  });

  test("a test's stubs hear nothing of the requests that a failure or a location needs", async () => {
    const source = `import { faults } from 'expect-faults'; import { render } from '@testing-library/react'; import { List } from './src/List';
      const heard = [];
      const { open } = XMLHttpRequest.prototype;
      beforeAll(() => {
        XMLHttpRequest.prototype.open = function (...args) { heard.push(args); return open.apply(this, args); };
        for (const name of ['XMLHttpRequest', 'URL', 'atob', 'TextDecoder']) vi.stubGlobal(name, function () { heard.push(name); });
      });
      afterAll(() => vi.unstubAllGlobals());
      test('a missing key', () => { render(<List items={['a']} />); });
      test('a location', () => { console.warn('old'); expect(faults.claim().last.location.line).toBe(10); expect(heard).toEqual([]); });`;
    const project = inBrowser({ ...REACT_APP, 'a.test.jsx': source }, { plugin: "{ unclaimed: 'fail' }" });
    const { failed, failure, output } = await project.run();
    expect(failed, output).toEqual(['a missing key']);
    // It is the file's first test.
    expect(failure('a missing key')).toContain(majorOf('react') < 19 ? 'in <List>' : 'src/List.jsx:3:');
  });

  test('generated files give the same statuses, exit code and text with the plugin', async () => {
    const total = await compare({
      runner: 'vitest',
      way: 'browser',
      seed: 1,
      count: 8,
      batch: 4,
      parent: scratch,
      node,
    });
    expect(total).toMatchObject({ differences: [], files: 8, greenRuns: 1 });
  });

  test('the baseline is updated and checked', async () => {
    const files = {
      'setup.ts': "import { setup } from 'expect-faults/vitest'; setup({ baseline: 'known.json' });",
      'a.test.ts': "test('old', () => console.warn('old'));",
    };
    const project = inBrowser(files, { setup: './setup.ts', reporter: "'expect-faults/vitest/reporter'," });
    const update = await project.run({ env: { EXPECT_FAULTS_BASELINE: 'update' } });
    expect(update.code, update.output).toBe(0);
    expect(JSON.parse(project.read('known.json')).files).toEqual({
      'a.test.ts': { 'a.test.ts': { old: { count: 1 } } },
    });
    project.write('a.test.ts', `${files['a.test.ts']} test('new', () => console.warn('new'));`);
    expect((await project.run()).failed).toEqual(['new']);
  });
});
