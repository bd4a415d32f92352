// Compares generated test files with and without the library: `npm run differential -- --seed 7 --count 2000`.
// It takes the setup line, or `--plugin`, or `--browser`, or `--pages` for Playwright.
// test/generated/command.js has the other flags.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare } from '../test/differential/compare.js';
import { comparePages } from '../test/differential/pages.js';
import { startCommand } from '../test/generated/command.js';

const { runners, scratch, plugin, browser, pages, ...settings } = startCommand(
  { seed: 1, from: 0, count: 300, reruns: 3 },
  ['plugin', 'browser', 'pages'],
);
const way = browser ? 'browser' : plugin ? 'plugin' : 'line';

function tell(differences, name) {
  if (differences.length === 0) return;
  const details = join(scratch, `differences-${name}.json`);
  writeFileSync(details, JSON.stringify(differences, null, 2));
  for (const { name, what } of differences.slice(0, 20)) console.log(`  ${name}: ${what.join(', ')}`);
  console.log(`Their sources and results are in ${details}.`);
  process.exitCode = 1;
}

if (pages) {
  const onBatch = ({ tests, differences }) =>
    tests % 40 === 0 && console.log(`${tests} tests, ${differences.length} projects differ`);
  const { tests, projects, busy, differences } = await comparePages({ ...settings, onBatch });
  console.log(
    `playwright, seed ${settings.seed}: ${differences.length} of ${projects} projects differ. They hold ${tests} tests, and ${busy} ran under load.`,
  );
  tell(differences, 'playwright');
}

for (const runner of pages ? [] : browser ? ['vitest'] : runners) {
  const onBatch = ({ files, differences }) =>
    files % 100 === 0 && console.log(`${runner}: ${files} files, ${differences.length} differ`);
  const total = await compare({ ...settings, runner, way, onBatch });
  const { files, withException, runs, greenRuns, formats, unsteady, differences } = total;
  console.log(
    `${runner}, ${way}, seed ${settings.seed}: ${differences.length} differences in ${files} files. ${withException} files leave an error unhandled, ` +
      `and ${unsteady} agreed only when run again. Of ${runs} runs, ${greenRuns} were green and ${formats} had a format on stdout.`,
  );
  tell(differences, `${runner}-${way}`);
}
