// Takes generated projects from strict mode through a baseline, and lists where a run differs from what was planted.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { besideLoad } from '../generated/load.js';
import { manifestPath, runProject, writeProject } from '../generated/run.js';
import { filesIn } from '../support/markdown.js';
import { folderWithReact, reactMajors } from '../support/react-versions.js';
import { allConfigs, configFiles } from './configs.js';
import { COVERAGE, disguised, PLAIN } from './disguise.js';
import { generateProject, retitled, sourceOf, withoutUnhandled } from './generate.js';
import { problemsIn } from './oracle.js';
import { generatePages, runPages } from './pages.js';

function configsIn(parent, runner, only) {
  return allConfigs(runner, JSON.parse(readFileSync(manifestPath(runner, parent), 'utf8')).version, only);
}

/** Runs each job, two at a time, in a folder of its own. That folder stays if the job finds a problem and `keep` is set. */
async function runAll(jobs, { keep, onProject }) {
  const total = { projects: 0, plants: 0, failures: [] };
  const waiting = jobs.values();
  async function work() {
    for (const { name, config, folder, plants, check } of waiting) {
      const cwd = mkdtempSync(join(folder, 'planted-'));
      const problems = await check(cwd);
      if (problems.length > 0) total.failures.push({ name, config, problems, cwd });
      if (problems.length === 0 || !keep) rmSync(cwd, { recursive: true, force: true });
      total.projects++;
      total.plants += plants;
      onProject?.(total);
    }
  }
  await Promise.all([work(), work()]);
  return total;
}

const BASELINE = 'faults.baseline.json';

function runFiles(cwd, { runner, config, files, options, node, env, spelling }) {
  const all = { unclaimed: 'fail', json: 'faults.json', ...options };
  if (runner === 'playwright') return runPages(cwd, { config, files, options: all, node, env });
  const base = `import { expectFaults } from 'expect-faults/vitest/plugin'; export default { plugins: [expectFaults(${JSON.stringify(all)})] };`;
  const {
    files: configs,
    args,
    ...start
  } = configFiles(runner, config, { options, base: config.plugin ? base : undefined });
  writeProject(cwd, {
    ...configs,
    ...spelling.files,
    ...Object.fromEntries(files.map((file) => [file.path, sourceOf(file, runner, config, spelling)])),
  });
  const flags = [...args, ...(spelling.coverage ? COVERAGE[runner] : [])];
  return runProject(cwd, { ...start, runner, node, args: flags, env: { ...start.env, ...env } });
}

/** Runs the named stages of a project in one spelling, up to the first with a problem. */
async function checkStages(cwd, project, names, { spelling, ...settings }) {
  const { config } = project;
  const files = project.files.map((file) => ({
    ...file,
    blocks: file.blocks.map((each) => retitled(each, spelling.title)),
  }));
  const oneMore = retitled(project.oneMore, spelling.title);

  const known = ({ outcomes, test }) =>
    outcomes.map((each) => (['failed', 'printed'].includes(each) && test !== oneMore.test ? 'baselined' : each));
  const withBaseline = { baseline: BASELINE, outcomesOf: known };
  const fixed = withoutUnhandled(files);
  const grown = fixed.map((file) =>
    file.name === oneMore.file ? { ...file, blocks: [...file.blocks, oneMore] } : file,
  );
  const stages = {
    strict: { current: files, outcomesOf: ({ outcomes }) => outcomes },
    updating: { current: fixed, ...withBaseline, env: { EXPECT_FAULTS_BASELINE: 'update' } },
    // The conditional tests are skipped here, which must make none of their entries stale.
    updated: { current: fixed, ...withBaseline, env: { OFF: '1' } },
    'one more': { current: grown, ...withBaseline },
  };

  for (const name of names) {
    const { current, outcomesOf, baseline, env } = stages[name];
    const options = { baseline, ...(config.streams && { streams: ['stderr'] }) };
    const json = join(cwd, 'faults.json');
    rmSync(json, { force: true });
    const result = await runFiles(cwd, { ...settings, config, files: current, options, env, spelling });
    const report = existsSync(json) ? JSON.parse(readFileSync(json, 'utf8')) : undefined;
    const stale = report?.stale.map(({ message }) => `${message} is stale`) ?? [];
    const running = current.map((file) => ({
      ...file,
      blocks: file.blocks.filter(({ kind }) => !(env?.OFF && kind === 'conditional')),
    }));
    const problems = [...problemsIn({ ...result, report }, running, outcomesOf), ...stale];
    if (problems.length > 0) return problems.map((problem) => `${name}: ${problem}`);
  }
  return [];
}

/** Both spellings are checked against what was planted, and so against each other. The last two stages take turns. */
async function checkProject(cwd, project, settings) {
  const first = ['strict', 'updating'];
  const plain = { ...settings, spelling: PLAIN };
  if (!project.disguise) return checkStages(cwd, project, [...first, 'updated', 'one more'], plain);

  const [here, there] = [join(cwd, 'plain'), join(cwd, 'other place.only')];
  const spelling = { ...disguised(settings.runner, project.disguise), coverage: project.disguise.coverage };
  const hasConditional = project.files.some(({ blocks }) => blocks.some(({ kind }) => kind === 'conditional'));
  const last = hasConditional ? 'updated' : 'one more';
  const problems = [
    ...(await checkStages(here, project, first, plain)),
    ...(await checkStages(there, project, [...first, last], { ...settings, spelling })).map(
      (each) => `disguised, ${each}`,
    ),
  ];
  if (problems.length > 0) return problems;
  const [one, other] = [here, there].map((folder) => JSON.parse(readFileSync(join(folder, BASELINE), 'utf8')).files);
  return isDeepStrictEqual(one, other) ? [] : ['the two spellings have different baselines'];
}

/** `parent` is a folder from which the runner and expect-faults can be resolved. `only` narrows the runner's settings. */
export function checkPlanted({ runner, seed, from = 0, count, parent, node, only, ...rest }) {
  const isPages = runner === 'playwright';
  const [configs, reacts] = isPages ? [] : [configsIn(parent, runner, only), reactMajors(parent)];
  const isThere = (name) =>
    createRequire(join(parent, 'index.js'))
      .resolve.paths(name)
      .some((folder) => existsSync(join(folder, name)));
  const isJest = runner === 'jest';
  const has = {
    vue: isThere('vue'),
    angular: !isJest && isThere('@angular/core'),
    coverage: isJest || isThere('@vitest/coverage-istanbul'),
  };
  const jobs = Array.from({ length: count }, (_, at) => {
    const project = (isPages ? generatePages : generateProject)({
      runner,
      configs,
      reacts,
      has,
      seed,
      index: from + at,
    });
    return {
      name: `project ${from + at}`,
      config: { ...project.config, ...project.disguise },
      folder: isPages ? parent : folderWithReact(parent, project.config.react),
      plants: project.files.flatMap(({ blocks }) => blocks.flatMap(({ plants }) => plants)).length,
      check: (cwd) => besideLoad(project.config.isBusy, () => checkProject(cwd, project, { runner, node })),
    };
  });
  // Two run at a time, and an idle one must not have a busy one beside it.
  return runAll(
    jobs.toSorted((a, b) => Number(a.config.isBusy) - Number(b.config.isBusy) || 0),
    rest,
  );
}

/** Runs three noisy files under every config, in Vitest with the README's first example as it stands. */
export function checkReadme({ runner, parent, node, ...rest }) {
  const base = filesIn(readFileSync(new URL('../../README.md', import.meta.url), 'utf8'))['vitest.config.mjs'];
  const paths = ['p0/f0', 'p0/f1', 'p1/f2'];
  const noisy = "let warned; test('noisy', () => { if (!warned) console.warn('noise'); warned = true; });";
  const jobs = configsIn(parent, runner).map((config, index) => {
    async function check(cwd) {
      const { files, ...start } = configFiles(runner, config, { base });
      writeProject(cwd, { ...files, ...Object.fromEntries(paths.map((path) => [`${path}.test.js`, noisy])) });
      const { code, results = {}, output } = await runProject(cwd, { ...start, runner, node });
      const failed = Object.values(results).filter(({ failures }) => /noisy: .*left 1 fault unclaimed/.test(failures));
      const isRight =
        code === 1 &&
        !output.includes('Validation Warning') &&
        failed.filter(({ statuses }) => statuses.noisy === 'failed').length === paths.length;
      return isRight
        ? []
        : [`${failed.length} of ${paths.length} files failed, and the exit code is ${code}`, output.slice(-600)];
    }
    return { name: `config ${index}`, config, folder: parent, plants: paths.length, check };
  });
  return runAll(jobs, rest);
}
