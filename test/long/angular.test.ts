import { describe, expect, test } from 'vitest';
import { angularProject } from '../support/angular';
import { isInstalled } from '../support/project';

describe.runIf(isInstalled('@angular/cli'))('ng test', () => {
  const noisy = Object.fromEntries(
    ['a', 'b', 'c'].map((name) => [`src/${name}.spec.ts`, `it('${name}', () => console.warn('noise')); export {};`]),
  );

  test('fails every noisy file, although it runs them without isolation', async () => {
    const { code, output } = await angularProject(noisy, "{ unclaimed: 'fail' }").run();
    expect([code, output]).toEqual([1, expect.stringMatching(/Tests +3 failed \(3\)/)]);
  });

  test('is red where the files ran unwatched', async () => {
    const other = "{ name: 'other', configureVitest({ project }) { project.config.setupFiles.shift(); } }";
    const { code, output } = await angularProject(noisy, "{ unclaimed: 'fail' }", other).run();
    expect([code, output]).toEqual([1, expect.stringMatching(/Tests +3 passed[\s\S]*3 test files ran unwatched/)]);
  });
});
