// Runs generated files with and without the setup line, and lists what differs.
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { runProject, writeProject } from '../generated/run.js';
import { generateFile } from './generate.js';

const ONE_WORKER = { jest: ['--runInBand'], vitest: ['--maxWorkers=1'] };
const POOLS = ['forks', 'vmThreads', 'threads', 'vmForks'];
/** A file that differs is run this often again, since real timers make a few of them differ from themselves. */
const RERUNS = 3;

/** The frames below a test that docs/limits.md gives as differences: Node's, Vitest's last, and Jest 29's for a concurrent test. */
const OUTER_FRAME =
  /(^|\n|: ) +at .*(node:internal\/(process\/task_queues|timers)|node_modules\/(@?vitest|p-limit|jest-circus\/build\/run\.js)|AsyncLocalStorage\.run).*/g;

/** Takes out what differs between any two runs, those frames, and the number of a rejection. */
const steady = (text) =>
  text
    .replace(/\(node:\d+\)|\w{3}, \d\d \w{3} \d{4} [\d:]+ GMT/g, '')
    .replace(/rejection id: \d+|\d+ lines matching/g, '')
    .replace(/(?<= at .*)( \{|,)$/gm, '')
    .replace(OUTER_FRAME, '');

async function runOnce({ runner, root, node, setup, pool }, files, withSetup) {
  const setupFiles = withSetup ? [setup] : [];
  const include = files.map(({ name }) => `${name}.test.js`);
  const config =
    runner === 'jest'
      ? {
          transform: {},
          verbose: false,
          setupFilesAfterEnv: setupFiles,
          testMatch: include.map((name) => `**/${name}`),
          reporters: ['./reporter.cjs'],
        }
      : {
          server: { fs: { strict: false } },
          test: { globals: true, pool, setupFiles, include, reporters: ['./reporter.cjs'] },
        };
  const cwd = join(root, withSetup ? 'with' : 'bare');
  writeProject(cwd, {
    [`${runner}.config.mjs`]: `export default ${JSON.stringify(config)};`,
    ...Object.fromEntries(files.map(({ name, source }) => [`${name}.test.js`, source])),
  });

  const { code, results, output } = await runProject(cwd, { runner, node, args: ONE_WORKER[runner] });
  if (!results) throw new Error(`${runner} died in ${cwd}:\n${output.slice(-3000)}`);
  const clean = (texts) =>
    texts.map((text) => steady(text.replaceAll(cwd, ''))).filter((text) => !/^std(out|err) [^:]*$/.test(text));
  for (const [name, result] of Object.entries(results)) {
    const written = output.split('\n').filter((line) => line.includes(`<${name}.`));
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
  return { code, results };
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
  if (ours.code !== expectedCode)
    differences.push({
      name: `${files[0].name} to ${files.at(-1).name}`,
      what: ['exit code'],
      without: bare.code,
      with: ours.code,
    });
  return { differences, unsteady: atFirst - left.length, isGreen: bare.code === 0 };
}

/**
 * `parent` is a folder from which the runner and expect-faults can be resolved. Every third batch is of calm files,
 * and Vitest's pools take turns.
 * `setup` is the setup file to try, by default the setup line.
 */
export async function compare({
  runner,
  seed,
  count,
  parent,
  batch = 50,
  node = process.execPath,
  setup,
  reruns = RERUNS,
  onBatch,
}) {
  const root = mkdtempSync(join(parent, `differential-${runner}-`));
  const project = { runner, root, node, reruns, setup: setup ?? `expect-faults/${runner}/setup` };
  const total = { files: 0, withException: 0, greenRuns: 0, unsteady: 0, differences: [] };
  try {
    for (let start = 0; start < count; start += batch) {
      const calm = (start / batch) % 3 === 1;
      const files = Array.from({ length: Math.min(batch, count - start) }, (_, at) =>
        generateFile({ runner, seed, index: start + at, calm }),
      );
      const { differences, unsteady, isGreen } = await compareBatch(
        { ...project, pool: POOLS[(start / batch) % POOLS.length] },
        files,
      );
      total.files += files.length;
      total.withException += files.filter(({ guilty }) => guilty.length > 0).length;
      total.greenRuns += Number(isGreen);
      total.unsteady += unsteady;
      total.differences.push(...differences);
      onBatch?.(total);
      for (const side of ['bare', 'with']) rmSync(join(root, side), { recursive: true, force: true });
    }
    return total;
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
