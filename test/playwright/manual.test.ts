import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chromiumPath } from '../support/browser';
import { filesIn } from '../support/markdown';
import { pageProject } from '../support/playwright';
import { exec, repo } from '../support/project';

test("the manual's examples pass", async () => {
  const project = pageProject({
    ...filesIn(readFileSync(join(repo, 'docs/playwright.md'), 'utf8')),
    'pages/here.config.mjs': `import config from './playwright.config.mjs';
      export default { ...config, use: { ...config.use, launchOptions: { executablePath: ${JSON.stringify(chromiumPath())}, args: ['--disable-background-networking'] } } };`,
  });
  const { code, output } = await project.run({
    args: ['-c', 'pages/here.config.mjs'],
    served: join(repo, 'examples/pages'),
  });
  expect([code, output], output).toEqual([0, expect.stringContaining('4 passed')]);
  expect(project.read('pages/faults.html')).toContain('no coupon');
});

test.each([
  [{}, '2 passed'],
  [{ PATH: '', CHROMIUM: undefined }, 'The Playwright part of the demo is skipped'],
])('the demo, with %o, says "%s"', async (env, text) => {
  const { code, output } = await exec(['scripts/demo-pages.mjs'], { cwd: repo, env });
  expect([code, output]).toEqual([0, expect.stringContaining(text)]);
});
