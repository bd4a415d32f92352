// Runs the benchmarks beside the peers, and prints a table for each. `npm run bench -- warn --rounds 3` runs one,
// and `--beside <commit>` adds that commit's build to the tables `suite`, `unisolated` and `warn`.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import * as browser from './browser.mjs';
import * as pages from './pages.mjs';
import { installEarlier, RUNNERS } from './project.mjs';
import * as quiet from './quiet.mjs';
import * as runaway from './runaway.mjs';
import * as scale from './scale.mjs';
import * as suite from './suite.mjs';
import * as warn from './warn.mjs';

const BENCHMARKS = { warn, suite, unisolated: suite.unisolated, quiet, scale, runaway, browser, pages };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '9' }, runner: { type: 'string' }, beside: { type: 'string' } },
});
const rounds = Number(values.rounds);
const chosen = RUNNERS.filter((runner) => runner === (values.runner ?? runner));
const names = positionals.length > 0 ? positionals : Object.keys(BENCHMARKS);
if (!(rounds >= 1) || chosen.length === 0 || names.some((name) => !(name in BENCHMARKS))) {
  throw new Error(
    `Usage: [${Object.keys(BENCHMARKS).join('|')}]... [--rounds N] [--runner ${RUNNERS.join('|')}] [--beside COMMIT]`,
  );
}
if (values.beside) installEarlier(values.beside);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}; medians of ${rounds} rounds`);
for (const name of names) {
  const { title, measure } = BENCHMARKS[name];
  const runners = chosen.filter((runner) => BENCHMARKS[name].runners?.includes(runner) ?? runner !== 'playwright');
  if (runners.length === 0) continue;
  const columns = runners.map((runner) => measure(runner, rounds, values.beside));
  const rows = Object.keys(columns[0]).map((label) => [label, ...columns.map((column) => column[label])]);
  const table = [[title, ...runners], ['---', ...runners.map(() => '---')], ...rows];
  console.log(`\n${table.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}
