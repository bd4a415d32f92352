import { existsSync } from 'node:fs';
import { MODE_VARIABLE, modeOf } from '../../src/baseline/mode.js';
import { placed } from '../../src/data/place.js';
import type { FileData, SentFile } from '../../src/data/types.js';
import { relative, resolve } from '../../src/platform/paths.js';
import { UNCLAIMED_VARIABLE } from '../../src/policy/policy.js';
import { checkReporterOptions } from '../../src/report/publish.js';
import { type FileRun, finishRun, markHidden } from '../../src/report/run.js';
import type { ReporterOptions, Share } from '../../src/report/types.js';
import type { Maps } from '../../src/stacks/settings.js';
import { usageError } from '../../src/usage/errors.js';
import { kept, read } from '../../src/values/values.js';
import { REPORTER_KEY, type RunSettings } from '../shared/settings.js';
import { HiddenOutput } from './hidden-output.js';
import { mapsOf } from './maps.js';
import { type BrowserServer, type Project, REPORTER_OPTIONS, type TestModule, type Vitest } from './node-api.js';
import { pluginIn } from './plugin-api.js';

/**
 * Summarises the unclaimed faults, writes the reports and updates the baseline. The plugin adds it for you. Without the
 * plugin, it goes beside the default reporter.
 *
 * @example
 * // vitest.config.ts
 * export default { test: { reporters: ['default', ['expect-faults/vitest/reporter', { html: 'faults.html' }]] } };
 */
export class FaultReporter {
  readonly #options: ReporterOptions;
  /** The latest run of each file in each project. In watch mode, a run covers only the files that changed. */
  readonly #runs = new Map<string, FileRun>();
  /** For one run, since files change between runs. */
  readonly #maps = new Map<BrowserServer, Maps>();
  #vitest: Vitest | undefined;
  #output: HiddenOutput | undefined;

  constructor(options: ReporterOptions = {}) {
    if (read(options, 'rootDir') !== undefined) {
      throw usageError({
        problem: "This is Vitest's reporter, and the runner is Jest.",
        solution: "List 'expect-faults/jest/reporter' instead.",
      });
    }
    checkReporterOptions(options);
    this.#options = options;
    Object.defineProperty(this, REPORTER_OPTIONS, { value: options });
  }

  onInit(vitest: Vitest): void {
    this.#vitest = vitest;
    this.#output = new HiddenOutput(vitest.config);
    const { dangerouslyIgnoreUnhandledErrors, onUnhandledError } = vitest.config;
    const settings: RunSettings = {
      hasSwitch: Boolean(dangerouslyIgnoreUnhandledErrors || onUnhandledError),
      baselineMode: modeOf(process.env[MODE_VARIABLE]) ?? '',
      unclaimed: process.env[UNCLAIMED_VARIABLE],
    };
    vitest.provide(REPORTER_KEY as never, settings as never);
  }

  /** The data is placed where it lies, so that a blob has it in that form. */
  onTestModuleEnd(module: TestModule): void {
    const meta = module.meta() as { [REPORTER_KEY]?: SentFile | FileData };
    const { [REPORTER_KEY]: data } = meta;
    const server = module.project.browser?.vite;
    if (data) meta[REPORTER_KEY] = placed(data, server && kept(this.#maps, server, mapsOf));
  }

  async onTestRunEnd(modules: readonly TestModule[]): Promise<void> {
    const vitest = this.#vitest;
    if (!vitest) return;
    for (const [key, { path }] of this.#runs) if (!existsSync(path)) this.#runs.delete(key);
    // A type check or a benchmark runs no tests. The first may be of a file that also runs.
    for (const module of vitest.config.mode === 'benchmark' ? [] : modules) {
      if (read(module.meta(), 'typecheck')) continue;
      // Before 4.1 a file's data may arrive after its end.
      this.onTestModuleEnd(module);
      const run = fileRunOf(module, vitest);
      markHidden(run.data, (fault) => this.#output?.hides(fault, module) === true);
      this.#runs.set(keyOf(module), run);
    }
    this.#maps.clear();
    const run = {
      root: vitest.config.root,
      files: [...this.#runs.values()],
      // Vitest forgets the projects that were left out, so nothing tells which files they would run.
      partial: Boolean(vitest.config.project?.length),
      share: () => shareOf(vitest, new Set(this.#runs.keys())),
      // Stdout belongs to the user's reporters, whose format may be JSON or XML.
      stream: process.stderr,
      log: (text: string) => vitest.logger.error(`${text}\n`),
    };
    if (!(await finishRun(run, this.#options))) process.exitCode = 1;
  }
}

function keyOf({ project, moduleId }: Pick<TestModule, 'project' | 'moduleId'>): string {
  return `${project.name} ${moduleId}`;
}

/** Whatever filter or shard has chosen the files, they are compared with all that the config has. */
async function shareOf(vitest: Vitest, ran: Set<string>): Promise<Share> {
  const specifications = await vitest.globTestSpecifications();
  const all = [...new Set(specifications.filter(({ pool }) => pool !== 'typescript').map(keyOf))].sort();
  // These flags change the config itself.
  const has = (...flags: string[]): boolean => process.argv.some((arg) => flags.includes(arg.replace(/=.*/, '')));
  const isNarrowed =
    Boolean(vitest.config.project?.length) ||
    has('--dir', '--exclude', '--include') ||
    (has('--root', '-r') && has('--config', '-c'));
  return {
    suite: 'vitest',
    of: all.length || 1,
    has: isNarrowed ? [] : all.flatMap((key, index) => (ran.has(key) ? index : [])),
  };
}

function fileRunOf(module: TestModule, vitest: Vitest): FileRun {
  const { config, projects } = vitest;
  const tests = [...module.children.allTests()].filter((test) => test.options.mode !== 'todo');
  const data = read(module.meta(), REPORTER_KEY) as FileData | undefined;
  const localRoot = module.project.config.root;
  const path = data ? resolve(localRoot, relative(data.root, data.path)) : module.moduleId;
  const labelIn = ({ name }: Project): string => `${relative(config.root, path)} in ${name}`;
  const others = projects.filter((project) => project.name !== module.project.name && project.matchesTestGlob(path));
  return {
    path,
    data,
    localRoot,
    promised: (pluginIn(module.project) ?? pluginIn(vitest))?.setup,
    statuses: [...tests.map((test) => test.result().state), ...(module.state() === 'failed' ? ['failed'] : [])],
    skipped: data?.skipped ?? [],
    ...(others.length > 0 && { run: labelIn(module.project), otherRuns: others.map(labelIn) }),
  };
}
