// Takes generated projects from strict mode through a baseline, and lists where a run differs from what was planted.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { manifestPath, runProject, writeProject } from '../generated/run.js';
import { filesIn } from '../support/markdown.js';
import { folderWithReact, reactMajors } from '../support/react-versions.js';
import { allConfigs, configFiles, settingsOf } from './configs.js';
import { generateProject, sourceOf, withoutUnhandled } from './generate.js';
import { problemsIn } from './oracle.js';
import { generatePages, runPages } from './pages.js';

function settingsIn(parent, runner) {
  return settingsOf(
    runner,
    Number.parseInt(JSON.parse(readFileSync(manifestPath(runner, parent), 'utf8')).version, 10),
  );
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

function runFiles(cwd, { runner, config, files, options, node, env }) {
  const all = { unclaimed: 'fail', json: 'faults.json', ...options };
  if (runner === 'playwright') return runPages(cwd, { config, files, options: all, node, env });
  const base = `import { expectFaults } from 'expect-faults/vitest/plugin'; export default { plugins: [expectFaults(${JSON.stringify(all)})] };`;
  const { files: configs, args } = configFiles(runner, config, { options, base: config.plugin ? base : undefined });
  writeProject(cwd, {
    ...configs,
    ...Object.fromEntries(files.map((file) => [file.path, sourceOf(file, runner, config)])),
  });
  return runProject(cwd, { runner, node, args, env });
}

async function checkProject(cwd, { config, files, oneMore }, { runner, node }) {
  async function run(stage, current, { outcomesOf, baseline, env }) {
    const options = { baseline, ...(config.streams && { streams: ['stderr'] }) };
    const json = join(cwd, 'faults.json');
    rmSync(json, { force: true });
    const result = await runFiles(cwd, { runner, config, files: current, options, node, env });
    const report = existsSync(json) ? JSON.parse(readFileSync(json, 'utf8')) : undefined;
    const stale = report?.stale.map(({ message }) => `${message} is stale`) ?? [];
    return [...problemsIn({ ...result, report }, current, outcomesOf), ...stale].map(
      (problem) => `${stage}: ${problem}`,
    );
  }

  const known = ({ outcomes, test }) =>
    outcomes.map((each) => (['failed', 'printed'].includes(each) && test !== oneMore.test ? 'baselined' : each));
  const withBaseline = { baseline: 'faults.baseline.json', outcomesOf: known };
  const fixed = withoutUnhandled(files);
  const grown = fixed.map((file) =>
    file.name === oneMore.file ? { ...file, blocks: [...file.blocks, oneMore] } : file,
  );
  const stages = [
    ['strict', files, { outcomesOf: ({ outcomes }) => outcomes }],
    ['updating', fixed, { ...withBaseline, env: { EXPECT_FAULTS_BASELINE: 'update' } }],
    ['updated', fixed, withBaseline],
    ['one more', grown, withBaseline],
  ];
  for (const stage of stages) {
    const problems = await run(...stage);
    if (problems.length > 0) return problems;
  }
  return [];
}

/** `parent` is a folder from which the runner and expect-faults can be resolved. */
export function checkPlanted({ runner, seed, from = 0, count, parent, node, ...rest }) {
  const isPages = runner === 'playwright';
  const [settings, reacts] = isPages ? [] : [settingsIn(parent, runner), reactMajors(parent)];
  const jobs = Array.from({ length: count }, (_, at) => {
    const project = (isPages ? generatePages : generateProject)({ runner, settings, reacts, seed, index: from + at });
    return {
      name: `project ${from + at}`,
      config: project.config,
      folder: isPages ? parent : folderWithReact(parent, project.config.react),
      plants: project.files.flatMap(({ blocks }) => blocks.flatMap(({ plants }) => plants)).length,
      check: (cwd) => checkProject(cwd, project, { runner, node }),
    };
  });
  return runAll(jobs, rest);
}

/** Runs three noisy files under every config, in Vitest with the README's first example as it stands. */
export function checkReadme({ runner, parent, node, ...rest }) {
  const base = filesIn(readFileSync(new URL('../../README.md', import.meta.url), 'utf8'))['vitest.config.mjs'];
  const paths = ['p0/f0', 'p0/f1', 'p1/f2'];
  const noisy = "let warned; test('noisy', () => { if (!warned) console.warn('noise'); warned = true; });";
  const jobs = allConfigs(settingsIn(parent, runner)).map((config, index) => {
    async function check(cwd) {
      const { files, args } = configFiles(runner, config, { base });
      writeProject(cwd, { ...files, ...Object.fromEntries(paths.map((path) => [`${path}.test.js`, noisy])) });
      const { code, results = {} } = await runProject(cwd, { runner, node, args });
      const failed = Object.values(results).filter(({ failures }) => /noisy: .*left 1 fault unclaimed/.test(failures));
      const isRight =
        code === 1 && failed.filter(({ statuses }) => statuses.noisy === 'failed').length === paths.length;
      return isRight ? [] : [`${failed.length} of ${paths.length} files failed, and the exit code is ${code}`];
    }
    return { name: `config ${index}`, config, folder: parent, plants: paths.length, check };
  });
  return runAll(jobs, rest);
}
