import { configSource } from '../test/support/pages.js';
import { createProject } from './project.mjs';
import { interleave, median, ratio } from './sample.mjs';

const TESTS = 20;

// A route answers in place of a server, so the page loads as fast as it can. That is the worst case for a fixture.
const source = (from) => `import { expect, test } from '${from}';
  for (let index = 0; index < ${TESTS}; index++) test('clicks ' + index, async ({ page }) => {
    await page.route('**/*', (route) => route.fulfill({ contentType: 'text/html', body: '<button onclick="this.textContent++">0</button>' }));
    await page.goto('http://localhost/');
    await page.getByRole('button').click();
    await expect(page.getByRole('button')).toHaveText('1');
  });`;

export const title = `A quiet suite in Chromium: ${TESTS} tests`;
export const runners = ['playwright'];

export function measure(runner, rounds) {
  function timer(from, options) {
    const files = { 'a.spec.js': source(from), 'playwright.config.mjs': configSource(options, { reporter: 'dot' }) };
    const run = createProject(runner, 'bare', files);
    return () => run().seconds;
  }
  const { bare, strict } = interleave(
    { bare: timer('@playwright/test', false), strict: timer('expect-faults/playwright', "{ unclaimed: 'fail' }") },
    rounds,
  );
  return {
    'the bare runner': `${median(bare).toFixed(2)} s`,
    'strict mode, ratio to bare': ratio(strict, bare, 3),
    'the same, added to each test': `${(median(strict.map((time, round) => time - bare[round])) * (1000 / TESTS)).toFixed(1)} ms`,
  };
}
