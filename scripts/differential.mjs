// Compares generated test files with and without the setup line: `npm run differential -- --seed 7 --count 2000`.
// test/generated/command.js has the other flags.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare } from '../test/differential/compare.js';
import { startCommand } from '../test/generated/command.js';

const { seed, count, reruns, runners, node, scratch, parent } = startCommand({ seed: 1, count: 300, reruns: 3 });

for (const runner of runners) {
  const onBatch = ({ files, differences }) =>
    files % 250 === 0 && console.log(`${runner}: ${files} files, ${differences.length} differ`);
  const { files, withException, greenRuns, unsteady, differences } = await compare({
    runner,
    seed,
    count,
    reruns,
    parent,
    node,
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
