import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createProject, isInstalled, RUNNERS } from '../support/project';

const textOf = (name) => readFileSync(new URL(`../errors/${name}`, import.meta.url), 'utf8');

test.runIf(isInstalled('mongoose')).each(RUNNERS)("the table of real libraries' errors holds in %s", async (runner) => {
  const files = {
    'package.json': '{ "type": "module" }',
    'table.js': textOf('table.js'),
    'table.test.js': textOf('table.test.js'),
  };
  const project = createProject(runner, files, { config: runner === 'jest' ? { transform: {} } : {} });
  const { code, output } = await project.run({ nodeArgs: runner === 'jest' ? ['--experimental-vm-modules'] : [] });
  expect(code, output).toBe(0);
  expect(Number(/Tests:? +(\d+) passed/.exec(output)[1])).toBeGreaterThan(3 * 30);
});
