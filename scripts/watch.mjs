// Runs the unit and behaviour tests in Vitest's watch mode. The behaviour tests load dist/, so it is rebuilt on a change.
import { spawnSync } from 'node:child_process';
import { watch } from 'node:fs';
import { startVitest } from 'vitest/node';

const build = () => spawnSync(process.execPath, ['scripts/build.mjs', '--no-types'], { stdio: 'inherit' }).status === 0;

build();
const vitest = await startVitest('test', [], {
  config: 'test/vitest.config.js',
  project: ['unit', 'behaviour'],
  watch: true,
});

let timer;
async function rerun() {
  await vitest.cancelCurrentRun('keyboard-input');
  if (build()) await vitest.rerunTestSpecifications(await vitest.globTestSpecifications(), true);
}
for (const folder of ['src', 'jest', 'vitest']) {
  watch(folder, { recursive: true }, () => {
    clearTimeout(timer);
    timer = setTimeout(rerun, 200);
  });
}
