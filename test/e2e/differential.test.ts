import { describe, expect, test } from 'vitest';
import { compare } from '../differential/compare';
import { createProject, node, RUNNERS, scratch } from '../support/project';

describe.each(RUNNERS)('%s', (runner) => {
  test('generated files give the same statuses, exit code and text with the setup line', async () => {
    const { differences, files, greenRuns } = await compare({
      runner,
      seed: 1,
      count: 16,
      batch: 8,
      parent: scratch,
      node,
    });
    expect(differences).toEqual([]);
    expect([files, greenRuns]).toEqual([16, 1]);
  });

  test.runIf(runner === 'jest')('that comparison notices a setup file which changes something', async () => {
    const setup = createProject(runner, { 'mute.js': 'console.warn = () => {};' }).path('mute.js');
    const { differences } = await compare({ runner, seed: 1, count: 4, parent: scratch, node, setup, reruns: 0 });
    expect(differences.flatMap(({ what }) => what)).toContain('printed');
  });
});
