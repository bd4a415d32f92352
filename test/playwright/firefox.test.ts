import { expect, test } from 'vitest';
import { onPath } from '../support/browser';
import { pageProject, spec } from '../support/playwright';
import { expectFailuresByTitle } from '../support/project';

// The matrix's row for this has a release of Playwright that can drive the system's Firefox.
test.runIf(process.env.TEST_ENGINE === 'firefox')('in Firefox a logged error keeps its message', async () => {
  const source = spec(`
    test.beforeEach(({ page }) => page.goto('/'));
    test('fails: alone', ({ page }) => page.goto('/logs.html'));
    test('among other arguments', async ({ page, faults }) => {
      await run(page, "console.error('failed (1)', new TypeError('not now'), { a: 1 }, new RangeError('too far'), new Error('at last'), 7)");
      await expect(faults).toHaveExactFaults([{ is: TypeError }]);
      expect(faults.messages).toEqual(['failed (1) TypeError: not now {a: 1} RangeError: too far Error: at last 7']);
    });
    test('as do the others', async ({ page, faults }) => {
      await run(page, "console.warn('%d left', 3); Promise.reject(new Error('rejected'))");
      await expect(faults).toHaveExactFaults(['3 left', { level: 'fatal', message: 'rejected' }]);
      expect(await refusal(expect(faults).not.toHaveError({ channel: 'rejection' }))).toContain('It cannot tell');
    });`);
  const files = { 'a.spec.js': source, 'app/logs.html': "<script>\nconsole.error(new TypeError('refused'))</script>" };
  const launchOptions = { executablePath: onPath(['firefox-esr', 'firefox'], 'FIREFOX') };
  const use = { browserName: 'firefox', channel: 'moz-firefox', launchOptions };
  const result = await pageProject(files, "{ unclaimed: 'fail' }", { use }).run();
  expectFailuresByTitle(result, 3);
  expect(result.failure('fails: alone')).toMatch(/error \(console\): TypeError: refused\n +\S+logs.html:2/);
});
