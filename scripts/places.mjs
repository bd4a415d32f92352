// Measures how often a fault has the right file, line and component: `npm run places -- --installation <folder> --node <path>`,
// with the folder of the matrix's row `frameworks`. `--verbose` lists each app that is not right in all three.
import { startCommand } from '../test/generated/command.js';
import { measure, SUBJECTS } from '../test/places/measure.js';

const { verbose, ...options } = startCommand({ seed: 1, from: 0, count: 100 }, ['verbose']);
const PARTS = ['file', 'line', 'component'];

console.log(`| Right, none, wrong | ${PARTS.join(' | ')} |`);
for (const name of Object.keys(SUBJECTS)) {
  const apps = await measure({ ...options, name });
  const counts = (part) => ['right', 'none', 'wrong'].map((grade) => apps.filter((app) => app[part] === grade).length);
  console.log(`| ${name} | ${PARTS.map((part) => counts(part).join(', ')).join(' | ')} |`);
  for (const app of apps) {
    const grades = PARTS.map((part) => app[part]);
    if (grades.includes('wrong')) process.exitCode = 1;
    if (grades.includes('wrong') || (verbose && grades.includes('none')))
      console.log(`  ${grades.join(' ')}: ${app.kind}. Wanted ${app.wanted}, found ${app.found}`);
  }
}
