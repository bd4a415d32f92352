import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createProject, exec, expectFailuresByTitle, isInstalled, packageFolder, sample } from '../support/project';

describe.runIf(isInstalled('@cloudflare/vitest-pool-workers'))("Cloudflare's pool", () => {
  // With these it asks no outside host.
  const env = { CLOUDFLARE_CF_FETCH_ENABLED: 'false', WRANGLER_SEND_METRICS: 'false' };
  function inWorkers(files, options, setupFiles = '') {
    const config = `import { cloudflareTest } from '@cloudflare/vitest-pool-workers';
      import { expectFaults } from 'expect-faults/vitest/plugin';
      const workers = cloudflareTest({ miniflare: { compatibilityDate: '2026-01-01', compatibilityFlags: ['nodejs_compat'] } });
      export default {
        plugins: [workers, ${options === undefined ? '' : `expectFaults(${options})`}],
        test: { globals: true, setupFiles: [${setupFiles}], reporters: ['default', ['json', { outputFile: 'results.json' }]] },
      };`;
    const project = createProject('vitest', { ...files, 'vitest.config.mjs': config });
    return { ...project, run: (more) => project.run({ env: { ...env, ...more } }) };
  }

  test.each([
    ['the plugin', '', ''],
    ['the setup line', undefined, "'expect-faults/vitest/setup'"],
  ])('runs a file that does not use the library, with %s', async (_, options, setupFiles) => {
    const source =
      "test('warns', () => console.warn('at', 'once')); test('leaks', async () => { Promise.reject(new Error('leak')); await new Promise((r) => setTimeout(r, 5)); });";
    const { code, tests, output } = await inWorkers({ 'a.test.js': source }, options, setupFiles).run();
    expect([code, tests], output).toEqual([1, { warns: 'passed', leaks: 'passed' }]);
    expect(output).toMatch(/at once\n[\s\S]*Unhandled Rejection.*\nError: leak/);
  });

  test('records the console, and says what it cannot see', async () => {
    const source = sample(`
      interface Padding { makes: 'the compiled lines';
        differ: true }
      test('quiet', () => { expect(faults).not.toHaveFault({ channel: 'console' }); });
      test('asserted', async () => {
        await expect(async () => { await sleep(1); console.warn('%d left', 3); }).toEmitWarning({ message: '3 left', origin: 'self' });
      });
      test('fails: unclaimed', () => { console.error('left over'); });
      test('fails: no error', () => { expect(faults).not.toHaveError(); });
      test('fails: no warning', () => { expect(faults).not.toHaveWarning(); });`);
    const result = await inWorkers({ 'a.test.ts': source }, "{ unclaimed: 'fail' }").run();
    expectFailuresByTitle(result, 5);
    expect(result.failure('fails: unclaimed')).toMatch(/left over\n +a\.test\.ts:8:/);
    expect(result.failure('fails: no error')).toContain('It cannot tell. This runtime gives unhandled rejections');
    expect(result.failure('fails: no warning')).toContain("It cannot tell. This runtime has only a part of Node's");
  });

  test("checks the plugin's baseline", async () => {
    const old = "test('old', () => console.warn('old'));";
    const project = inWorkers({ 'a.test.js': old }, "{ baseline: 'known.json' }");
    const update = await project.run({ EXPECT_FAULTS_BASELINE: 'update' });
    expect(JSON.parse(project.read('known.json')).files, update.output).toEqual({
      'a.test.js': { 'a.test.js': { old: { count: 1 } } },
    });
    project.write('a.test.js', `${old} test('fails', () => console.warn('new'));`);
    expectFailuresByTitle(await project.run(), 2);
  });
});

test.runIf(isInstalled('bun')).each([
  ['bun:test', "import { expect, test } from 'bun:test';"],
  ['node:test', "import { test } from 'node:test'; const { expect } = require('expect');"],
])('what needs no setup works under Bun, with %s', async (_, head) => {
  const source = `${head}
    import { deprecate } from 'node:util';
    import { capture, matchers, passThrough, silence, thrownBy, unwrapOk } from 'expect-faults';
    import { attempt } from 'expect-faults/define';
    expect.extend(matchers);
    const sleep = () => new Promise((resolve) => setTimeout(resolve, 2));
    test('capture', async () => {
      const { value, faults } = await capture(async () => { await sleep(); console.warn('kept %d', 1); process.emitWarning('kept'); return 7; });
      expect([value, faults.messages, faults.first.location.line]).toEqual([7, ['kept 1', 'kept'], 8]);
      expect(faults).toHaveWarning({ channel: 'process', times: 1 });
      expect(() => expect(faults).not.toHaveError()).toThrow('straight to the test');
    });
    test('the matchers', async () => {
      expect(() => console.warn('kept')).toEmitWarning('kept');
      expect(deprecate(() => {}, 'kept')).toEmitDeprecation({ message: 'kept', where: ({ stack }) => !stack.includes('internal:') });
      expect(() => {}).not.toEmitFault();
      expect(() => console.error(new RangeError('kept'))).toEmitExactFaults([RangeError]);
      await expect(async () => { await sleep(); console.error('kept'); }).toEmitError('kept');
      expect(() => expect(() => {}).toEmitWarning('absent')).toThrow('Recorded no faults');
      expect(() => JSON.parse('{')).toThrowFault(SyntaxError);
      expect(attempt(() => ({ a: 1 }))).toBeOk({ a: 1 });
      expect(() => expect(attempt(() => ({ a: 1 }))).toBeOk({ a: 2 })).toThrow('another payload');
      expect(() => console.warn('kept', [1])).toEmitWarning({ args: ['kept', [1]] });
      expect(() => expect(() => console.error(Object.assign(new Error('goes on'), { a: 1 }))).toEmitError({ fields: { a: 2 } })).toThrow('fields');
    });
    test('the rest', async () => {
      silence(() => console.warn('kept'));
      passThrough(() => console.warn('passed through'));
      expect([thrownBy(() => JSON.parse('{'), SyntaxError).name, unwrapOk(attempt(() => 1))]).toEqual(['SyntaxError', 1]);
      await sleep();
    });`;
  const { root } = createProject('vitest', { 'a.test.js': source });
  const command = join(packageFolder('bun'), 'bin/bun.exe');
  const { code, output } = await exec(['test'], { cwd: root, command, env: { DO_NOT_TRACK: '1' } });
  expect([code, output], output).toEqual([0, expect.stringMatching(/passed through[\s\S]* 3 pass/)]);
  expect(output.replace(/^ *\d+ \|.*/gm, '')).not.toContain('kept');
});
