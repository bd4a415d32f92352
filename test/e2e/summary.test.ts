import { describe, expect, test } from 'vitest';
import { pluginProject } from '../support/plugin';
import { createProject, majorOf, RUNNERS, sample } from '../support/project';
import { reportingProject } from '../support/reporting';

const WARNS = { 'a.test.js': "test('warns', () => console.warn('an old option'));" };

describe("stdout belongs to the user's reporters", () => {
  // From version 5 on Vitest writes these two to files.
  test.runIf(majorOf('vitest') < 5).each([
    ['json', (stdout) => expect(JSON.parse(stdout).numPassedTests).toBe(1)],
    ['junit', (stdout) => expect(stdout).toMatch(/^<\?xml.*\n<testsuites[\s\S]*<\/testsuites>\s*$/)],
  ])("Vitest's %s", async (name, check) => {
    const config =
      "import { expectFaults } from 'expect-faults/vitest/plugin'; export default { plugins: [expectFaults()], test: { globals: true } };";
    const { stdout, output } = await createProject('vitest', { ...WARNS, 'vitest.config.mjs': config }).run({
      args: [`--reporter=${name}`],
    });
    check(stdout);
    expect(output).toContain('1 unclaimed fault: 1 printed');
  });

  test.each(RUNNERS)('%s writes neither its summary nor its notes there', async (runner) => {
    const { stdout, output } = await reportingProject(runner, WARNS).update();
    expect(output).toContain('The baseline faults.baseline.json holds 1 fault');
    expect(stdout).not.toContain('baseline');
  });
});

const summaryIn = (output) => /^\d+ unclaimed faults?:[\s\S]*/m.exec(output)?.[0] ?? '';

describe('the summary does not bring back', () => {
  const twoTests = (head) => ({
    'a.test.js': head(`
      test('passes', () => console.warn('known', { noise: 1 }));
      test('fails', () => { console.error(new Error('worth a look')); throw new Error('own failure'); });`),
  });

  test.each([
    ['at once', String],
    ['after being held', sample],
  ])('what onConsoleLog drops of faults that are printed %s, and does not ask that hook itself', async (_, head) => {
    const filter = "onConsoleLog(text) { console.log('asked'); return !text.includes('noise'); }";
    const project = pluginProject("{ json: 'faults.json' }", twoTests(head), filter);
    const { output } = await project.run();
    expect(summaryIn(output)).toMatch(/^1 unclaimed fault: 1 printed\n.*worth a look/);
    expect([summaryIn(output).includes('noise'), output.match(/^asked$/gm).length]).toEqual([false, 2]);
    expect(JSON.parse(project.read('faults.json')).faults.map(({ hidden }) => hidden)).toEqual([true, undefined]);
  });

  test.each(["silent: 'passed-only'", "reporters: [['default', { silent: 'passed-only' }]]"])(
    "what Vitest's %s keeps back",
    async (option) => {
      const { output } = await pluginProject('', twoTests(String), option).run();
      expect(summaryIn(output)).toMatch(/^1 unclaimed fault: 1 printed\n.*worth a look/);
    },
  );

  describe.each(RUNNERS)('in %s', (runner) => {
    const run = (source, settings) =>
      reportingProject(runner, { 'a.test.js': source }, { setup: undefined }).run(settings);

    test("what --silent keeps back, which Node's warnings are not", async () => {
      const source = "test('warns', () => { console.warn('noise'); process.emitWarning('of Node'); });";
      const { output } = await run(source, { args: ['--silent'] });
      expect(summaryIn(output)).toMatch(/^1 unclaimed fault: 1 printed\n.*of Node/);
    });

    test.each([
      ['at once', String],
      ['after being held', sample],
    ])('a warning that Node would not print %s', async (_, head) => {
      const source = head("test('warns', () => { console.warn('shown'); process.emitWarning('noise'); });");
      const { output } = await run(source, { env: { NODE_NO_WARNINGS: '1' } });
      expect(summaryIn(output)).toMatch(/^1 unclaimed fault: 1 printed\n.*shown/);
    });
  });
});
