#!/usr/bin/env node
import { readdirSync, statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { MODE_VARIABLE, modeOf } from '../baseline/mode.js';
import { relative, resolve, slash } from '../platform/paths.js';
import { count } from '../text/count.js';
import { brief, printable } from '../text/text.js';
import { usageError } from '../usage/errors.js';
import { read } from '../values/values.js';
import { joinReports, type Part } from './assemble.js';
import { ownBaseline } from './coverage.js';
import { publish } from './publish.js';
import { readReport } from './read.js';

const HELP = `Usage: expect-faults merge [options] <report.json or folder>...

Joins the JSON reports of shards or projects, from Vitest or Jest, and prints their summary.

  --json <file>      write the joined report
  --html <file>      write it as a page
  --baseline <file>  update this baseline from it
  --unused <mode>    list, the default, or fail on the rules and calls of allow
                     that matched nothing, if the reports make a whole run
  --root <folder>    where the reports' root is on this machine (default: their
                     own root if it is in or above this folder, else this folder)
  -h, --help         show this`;

const TEXT = { type: 'string' } as const;
const SYNTAX = {
  allowPositionals: true,
  options: { json: TEXT, html: TEXT, baseline: TEXT, root: TEXT, unused: TEXT, help: { type: 'boolean', short: 'h' } },
} as const;
const cwd = slash(process.cwd());

function refusal(problem: string, solution = 'See expect-faults --help.'): Error {
  return usageError({ context: 'expect-faults merge', problem, solution });
}

function commandLine(): ReturnType<typeof parseArgs<typeof SYNTAX>> {
  try {
    return parseArgs(SYNTAX);
  } catch (error) {
    // Node goes on to tell how to write a value that starts with a dash, which is seldom what was meant.
    throw refusal(String(read(error, 'message')).replace(/\sTo specify[\s\S]*/, ''));
  }
}

async function main(): Promise<boolean> {
  const { values, positionals } = commandLine();
  const [command, ...inputs] = positionals;
  if (values.help || command === undefined) {
    console.log(HELP);
    return values.help === true;
  }
  if (command !== 'merge') throw refusal(`There is no command ${brief(command)}.`, 'The only one is "merge".');

  const [json, html, baseline, root] = [values.json, values.html, values.baseline, values.root].map(
    (path) => path && resolve(cwd, path),
  );
  if (html?.endsWith('.json'))
    throw refusal(`--html would overwrite ${values.html}.`, 'Put a name for the page after it.');
  const { unused } = values;
  if (unused !== undefined && unused !== 'list' && unused !== 'fail')
    throw refusal(`--unused is ${brief(unused)}.`, 'Make it list or fail.');
  if (baseline && baseline === json) throw refusal('--json and --baseline name the same file.');
  const paths = inputs.flatMap((input) => reportsAt(resolve(cwd, input), [json, baseline]));
  if (paths.length === 0)
    throw refusal('There are no reports to join.', 'Name their files, or the folder that holds them.');
  if (json && paths.includes(json)) {
    throw refusal(`${values.json} is both an input and the output.`, 'Write the joined report to another place.');
  }

  const parts = [...new Set(paths)].map(readReport).map((report): Part => {
    const isHere = [relative(cwd, report.root), relative(report.root, cwd)].some((way) => !way.startsWith('..'));
    return { report, localRoot: root ?? (isHere ? report.root : cwd) };
  });
  const [onlyRoot = cwd, otherRoot] = new Set(parts.map((part) => part.localRoot));
  const report = joinReports(parts, otherRoot ? cwd : onlyRoot);
  console.log(`Joined ${count(parts.length, 'report')} of ${count(report.testFiles.length, 'test file')}.`);

  // A test file that names a baseline belongs to that one alone.
  const isNamed = report.testFiles.some((file) => ownBaseline(report, file) === baseline);
  return publish(report, {
    json,
    html,
    unused,
    mode: modeOf(process.env[MODE_VARIABLE]) ?? 'update',
    baselineOf: (file) => (!isNamed || ownBaseline(report, file) === baseline ? baseline : undefined),
    stream: process.stdout,
    log: console.log,
  });
}

/** A folder stands for the JSON files in and below it, other than the outputs. */
function reportsAt(path: string, outputs: (string | undefined)[]): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  const names = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.json'));
  return names
    .sort()
    .map((name) => resolve(path, name))
    .filter((file) => !outputs.includes(file));
}

main().then(
  (worked) => {
    process.exitCode = worked ? 0 : 1;
  },
  (error: unknown) => {
    console.error(printable(String(read(error, 'message'))));
    process.exitCode = 1;
  },
);
