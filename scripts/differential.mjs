// Compares generated test files with and without the library: `npm run differential -- --seed 7 --count 2000`.
// It takes the setup line, or `--plugin`, or `--browser`. test/generated/command.js has the other flags.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare } from '../test/differential/compare.js';
import { startCommand } from '../test/generated/command.js';

const { runners, scratch, plugin, browser, ...settings } = startCommand({ seed: 1, from: 0, count: 300, reruns: 3 }, [
  'plugin',
  'browser',
]);
const way = browser ? 'browser' : plugin ? 'plugin' : 'line';

for (const runner of browser ? ['vitest'] : runners) {
  const onBatch = ({ files, differences }) =>
    files % 100 === 0 && console.log(`${runner}: ${files} files, ${differences.length} differ`);
  const total = await compare({ ...settings, runner, way, onBatch });
  const { files, withException, runs, greenRuns, formats, unsteady, differences } = total;
  console.log(
    `${runner}, ${way}, seed ${settings.seed}: ${differences.length} differences in ${files} files. ${withException} files leave an error unhandled, ` +
      `and ${unsteady} agreed only when run again. Of ${runs} runs, ${greenRuns} were green and ${formats} had a format on stdout.`,
  );
  if (differences.length === 0) continue;
  const details = join(scratch, `differences-${runner}-${way}.json`);
  writeFileSync(details, JSON.stringify(differences, null, 2));
  for (const { name, what } of differences.slice(0, 20)) console.log(`  ${name}: ${what.join(', ')}`);
  console.log(`Their sources and results are in ${details}.`);
  process.exitCode = 1;
}
