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
