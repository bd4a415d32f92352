import { describe, expect, test } from 'vitest';
import { compare } from '../differential/compare';
import { createProject, node, RUNNERS, scratch } from '../support/project';

describe.each(RUNNERS)('%s', (runner) => {
  test.each([
    ['line', 0],
    ['plugin', 40],
  ])('generated files give the same statuses, exit code and text with the %s', async (way, from) => {
    const total = await compare({ runner, way, seed: 1, from, count: 8, batch: 4, parent: scratch, node });
    expect(total).toMatchObject({ differences: [], files: 8, runs: 2 });
    expect(total.greenRuns).toBeGreaterThan(0);
  });

  test.runIf(runner === 'jest')('that comparison notices a setup file which changes something', async () => {
    const setup = createProject(runner, { 'mute.js': 'console.warn = () => {};' }).path('mute.js');
    const { differences } = await compare({ runner, seed: 1, count: 4, parent: scratch, node, setup, reruns: 0 });
    expect(differences.flatMap(({ what }) => what)).toContain('printed');
  });
});
