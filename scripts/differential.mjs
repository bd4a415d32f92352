// Compares generated test files with and without the setup line: `npm run differential -- --seed 7 --count 2000`.
// `--runner` takes one runner, and `--package <folder>` tries another build of expect-faults. `--installation <folder>`
// and `--node <path>` use the runners of a folder that `scripts/matrix.mjs --keep` has left.
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { compare } from '../test/differential/compare.js';

const TEXT = { type: 'string' };
const { values } = parseArgs({
  options: { seed: TEXT, count: TEXT, reruns: TEXT, runner: TEXT, package: TEXT, installation: TEXT, node: TEXT },
});
const [seed, count, reruns] = [values.seed ?? 1, values.count ?? 300, values.reruns ?? 3].map(Number);
const runners = ['jest', 'vitest'].filter((runner) => runner === (values.runner ?? runner));
if (![seed, count, reruns].every(Number.isInteger) || count < 1 || runners.length === 0) {
  throw new Error(
    'Usage: [--seed N] [--count N] [--reruns N] [--runner jest|vitest] [--package DIR] [--installation DIR] [--node PATH]',
  );
}

const scratch = resolve(values.installation ?? '.', '.scratch');
mkdirSync(scratch, { recursive: true });
const parent = mkdtempSync(join(scratch, 'differential-'));
process.on('exit', () => rmSync(parent, { recursive: true, force: true }));
for (const part of ['package.json', 'dist']) {
  cpSync(join(values.package ?? '.', part), join(parent, 'node_modules/expect-faults', part), { recursive: true });
}

for (const runner of runners) {
  const onBatch = ({ files, differences }) =>
    files % 250 === 0 && console.log(`${runner}: ${files} files, ${differences.length} differ`);
  const { files, withException, greenRuns, unsteady, differences } = await compare({
    runner,
    seed,
    count,
    reruns,
    parent,
    node: values.node,
    onBatch,
  });
  console.log(
    `${runner}, seed ${seed}: ${differences.length} differences in ${files} files. ${withException} files leave an error unhandled, ` +
      `${unsteady} agreed only when run again, and ${greenRuns} runs were green.`,
  );
  if (differences.length === 0) continue;
  const details = join(scratch, `differences-${runner}.json`);
  writeFileSync(details, JSON.stringify(differences, null, 2));
  for (const { name, what } of differences.slice(0, 20)) console.log(`  ${name}: ${what.join(', ')}`);
  console.log(`Their sources and results are in ${details}.`);
  process.exitCode = 1;
}
