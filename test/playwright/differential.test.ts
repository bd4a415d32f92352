import { expect, test } from 'vitest';
import { comparePages } from '../differential/pages';
import { createProject, node, scratch } from '../support/project';

test('generated tests have the same statuses, errors, output, steps and attachments', async () => {
  expect(await comparePages({ seed: 1, count: 4, parent: scratch, node })).toMatchObject({ differences: [], tests: 4 });
});

test('that comparison notices a fixture which touches the page', async () => {
  const source = `import { test as base } from '@playwright/test'; export { expect } from '@playwright/test';
    export const test = base.extend({ page: async ({ page }, use) => { await page.evaluate('0'); await use(page); } });`;
  const entry = createProject('vitest', { 'entry.js': source }).path('entry.js');
  const { differences } = await comparePages({ seed: 1, count: 4, parent: scratch, node, entry });
  expect(differences.flatMap(({ what }) => what)).toContain('t0, try 0: steps');
});
