// Runs generated files with and without the library, and lists what differs.
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { runProject, writeProject } from '../generated/run.js';
import { generateFile } from './generate.js';
import { commandFor, FORMATS, OWN_SETUP, variantOf } from './variants.js';

/** A file that differs is run this often again, since real timers make a few of them differ from themselves. */
const RERUNS = 3;

/** The frames below a test that docs/limits.md gives as differences: Node's, Vitest's last, and Jest 29's for a concurrent test. */
const OUTER_FRAME =
  /(^|\n|: ) +at .*(node:internal\/(process\/task_queues|timers)|__vitest_browser__|node_modules\/(@?vitest|tinypool|p-limit|jest-circus\/build\/run\.js)|AsyncLocalStorage\.run).*/g;

/** Takes out what differs between any two runs, those frames, and the number of a rejection. */
const steady = (text) =>
  text
    .replace(/\(node:\d+\)|\w{3}, \d\d \w{3} \d{4} [\d:]+ GMT/g, '')
    .replace(/localhost:\d+|browserv=\d+|\?v=\w+|sessionId=[\w-]+/g, '')
    .replace(/rejection id: \d+/g, '')
    // Node folds the frames that an error shares with its cause, which are those outer ones.
    .replace(/(^|\n|: ) +\.\.\. \d+ lines matching cause stack trace \.\.\./g, '')
    .replace(/(?<= at .*)( \{|,)$/gm, '')
    .replace(OUTER_FRAME, '');

/** What the reporter adds at the end of a run. */
const SUMMARY = /^\d+ unclaimed faults?:.*(\n .*)*/m;

/** What Vite itself puts on stdout when the machine is busy: a port is taken, or its optimizer needs over a second. */
const VITE_NOTICE = /^(Port \d+ is in use|[\d:]+(\s[AP]M)? \[vite\] ).*\n/gm;

async function runOnce(project, files, withSetup) {
  const { runner, root, node, setup, format } = project;
  const include = files.map(({ name }) => `${name}.test.js`);
  const { config, args } = commandFor(project, include, withSetup ? setup : undefined);
  const cwd = join(root, withSetup ? 'with' : 'bare');
  writeProject(cwd, {
    [`${runner}.config.mjs`]: config,
    'own.setup.cjs': OWN_SETUP,
    ...Object.fromEntries(files.map(({ name, source }) => [`${name}.test.js`, source])),
  });

  const { code, results, stdout, stderr, output } = await runProject(cwd, { runner, node, args });
  if (!results) throw new Error(`${runner} died in ${cwd}:\n${output.slice(-3000)}`);
  const clean = (texts) =>
    texts.map((text) => steady(text.replaceAll(cwd, ''))).filter((text) => !/^std(out|err) [^:]*$/.test(text));
  for (const [name, result] of Object.entries(results)) {
    const written = `${format ? '' : stdout}\n${stderr.replace(SUMMARY, '')}`
      .split('\n')
      .filter((line) => line.includes(`<${name}.`));
    const { failures, errors } = result;
    // Vitest labels the output of a concurrent test with whichever task it has started last.
    const isConcurrent = files.find((file) => file.name === name)?.source.includes('test.concurrent');
    const printed = result.printed.map((text) =>
      isConcurrent ? text.replace(/^(std(out|err)) [^:]*/, '$1 any') : text,
    );
    Object.assign(result, {
      failures: clean(failures),
      printed: clean(printed),
      errors: clean(errors).sort(),
      written: clean(written).sort(),
    });
  }
  return { code, results, isValid: FORMATS[format]?.(stdout.replace(VITE_NOTICE, '')), stdout };
}

const isRed = ({ statuses, errors }) => errors.length > 0 || Object.values(statuses).includes('failed');
const ownTexts = ({ failures, errors }) => [...failures, ...errors].join().match(/<f\d+\.\w+>/g) ?? [];

/** What differs for one file, beyond the one exception: an error that its test leaves unhandled fails that test. */
function differencesIn({ guilty, retries }, bare, ours, runner) {
  if (!ours) return ['the file has no result'];
  if (guilty.length === 0) return Object.keys(bare).filter((key) => !isDeepStrictEqual(bare[key], ours[key]));

  const found = [];
  // Bare Jest may blame such an error on a later test. Then that one is retried, or prints less, and is not with the setup.
  const isBlameMoved = (title) => runner === 'jest' && bare.statuses[title] === 'failed';
  const changed = Object.keys(bare.statuses).filter((title) => bare.statuses[title] !== ours.statuses[title]);
  if (changed.some((title) => !guilty.includes(title) && !isBlameMoved(title))) found.push('statuses');
  // An expected failure may be the error, and then passes.
  const mayAccept = guilty.some((title) => title.startsWith('failing'));
  if (!mayAccept && !(runner === 'jest' && retries)) {
    if (isRed(bare) && !isRed(ours)) found.push('red without the setup, green with it');
    if (ownTexts(bare).some((text) => !ownTexts(ours).includes(text))) found.push('an error is no longer shown');
  }
  if (!retries) found.push(...['printed', 'written'].filter((key) => !isDeepStrictEqual(bare[key], ours[key])));
  return found;
}

async function compareBatch(project, files) {
  const runBoth = (some) => Promise.all([false, true].map((withSetup) => runOnce(project, some, withSetup)));
  const [bare, ours] = await runBoth(files);
  const seen = new Map(
    files.map((file) => [file, { bare: [bare.results[file.name]], ours: [ours.results[file.name]] }]),
  );
  const differs = (file) => {
    const all = seen.get(file);
    return all.bare.every((left) =>
      all.ours.every((right) => differencesIn(file, left, right, project.runner).length > 0),
    );
  };

  let left = files.filter(differs);
  const atFirst = left.length;
  for (let rerun = 0; rerun < project.reruns && left.length > 0; rerun++) {
    const again = await runBoth(left);
    for (const file of left)
      for (const [index, side] of ['bare', 'ours'].entries())
        seen.get(file)[side].push(again[index].results[file.name]);
    left = left.filter(differs);
  }

  const differences = left.map((file) => {
    const [without, withIt] = [bare, ours].map(({ results }) => results[file.name]);
    return {
      name: file.name,
      what: differencesIn(file, without, withIt, project.runner),
      source: file.source,
      without,
      with: withIt,
    };
  });
  const hasException = files.some(({ guilty }) => guilty.length > 0);
  const expectedCode = hasException ? Number(Object.values(ours.results).some(isRed)) : bare.code;
  const name = `${files[0].name} to ${files.at(-1).name}`;
  if (ours.code !== expectedCode) differences.push({ name, what: ['exit code'], without: bare.code, with: ours.code });
  if (bare.isValid && !ours.isValid)
    differences.push({ name, what: [`${project.format} on stdout`], with: ours.stdout });
  return { differences, unsteady: atFirst - left.length, isGreen: bare.code === 0, isValid: bare.isValid === true };
}

/**
 * `parent` is a folder from which the runner and expect-faults can be resolved. variants.js has the `way`s, and what
 * changes from batch to batch. `setup` is the setup file to try, by default the setup line.
 */
export async function compare({
  runner,
  way = 'line',
  seed,
  from = 0,
  count,
  parent,
  batch = 10,
  node = process.execPath,
  setup,
  reruns = RERUNS,
  onBatch,
}) {
  const root = mkdtempSync(join(parent, `differential-${runner}-`));
  const project = { runner, root, node, reruns, setup: setup ?? `expect-faults/${runner}/setup` };
  const total = { files: 0, withException: 0, runs: 0, greenRuns: 0, formats: 0, unsteady: 0, differences: [] };
  try {
    for (let start = from; start < from + count; start += batch) {
      const variant = variantOf(runner, way, Math.floor(start / batch));
      const files = Array.from({ length: Math.min(batch, from + count - start) }, (_, at) =>
        generateFile({ runner, seed, index: start + at, calm: variant.calm, inBrowser: way === 'browser' }),
      );
      const { differences, unsteady, isGreen, isValid } = await compareBatch({ ...project, ...variant }, files);
      total.files += files.length;
      total.withException += files.filter(({ guilty }) => guilty.length > 0).length;
      total.runs++;
      total.greenRuns += Number(isGreen);
      total.formats += Number(isValid);
      total.unsteady += unsteady;
      total.differences.push(...differences.map((difference) => ({ ...difference, variant })));
      onBatch?.(total);
      for (const side of ['bare', 'with']) rmSync(join(root, side), { recursive: true, force: true });
    }
    return total;
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
