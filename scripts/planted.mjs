// Plants faults in generated projects, and checks what becomes of each: `npm run planted -- --seed 7 --count 200`.
// `--from` is the number of the first project. `--readme` runs the README's example under every config instead.
// test/generated/command.js has the other flags.
import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { startCommand } from '../test/generated/command.js';
import { checkPlanted, checkReadme } from '../test/planted/check.js';

const { runners, readme, scratch, ...options } = startCommand(
  { seed: 1, from: 0, count: 20 },
  ['readme'],
  ['jest', 'vitest', 'playwright'],
);

for (const runner of runners.filter((each) => !readme || each !== 'playwright')) {
  let shown = 0;
  function onProject({ projects, failures }) {
    for (const { name, config, problems, cwd } of failures.slice(shown)) {
      const copy = join(scratch, basename(cwd));
      cpSync(cwd, copy, { recursive: true });
      console.log(
        [`${runner}, ${name}, kept in ${copy}: ${JSON.stringify(config)}`, ...problems.slice(0, 6)].join('\n  '),
      );
    }
    shown = failures.length;
    if (projects % 10 === 0) console.log(`${runner}: ${projects} projects, ${failures.length} with problems`);
  }
  const { projects, plants, failures } = await (readme ? checkReadme : checkPlanted)({
    ...options,
    runner,
    keep: true,
    onProject,
  });
  console.log(
    `${runner}: ${failures.length} of ${projects} projects have problems. They hold ${plants} planted faults.`,
  );
  if (failures.length > 0) process.exitCode = 1;
}
