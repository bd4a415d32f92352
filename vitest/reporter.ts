import { isUpdate, MODE_VARIABLE } from '../src/baseline/mode.js';
import type { FileData } from '../src/data/types.js';
import { checkReporterOptions } from '../src/report/publish.js';
import { type FileRun, finishRun } from '../src/report/run.js';
import type { ReporterOptions } from '../src/report/types.js';
import { read } from '../src/values/values.js';
import { REPORTER_KEY, type RunSettings } from './worker.js';

export type { ReportedError, ReportedFrame } from '../src/data/types.js';
export type { Report, ReportedFault, ReportedTestFile, ReporterOptions, StaleEntry } from '../src/report/types.js';

// The parts of Vitest's reporter API that are the same from 3.2 on.

interface Vitest {
  config: { root: string; project?: string | string[]; shard?: unknown };
  projects: readonly unknown[];
  logger: { log(text: string): void };
  provide(key: never, value: never): void;
}

interface TestModule {
  project: { config: { root: string } };
  children: { allTests(): Iterable<{ options: { mode: string }; result(): { state: string } }> };
  meta(): object;
  state(): string;
}

/**
 * Summarises the unclaimed faults, writes the reports and updates the baseline. It goes beside the default reporter.
 *
 * @example
 * // vitest.config.ts
 * export default { test: { reporters: ['default', ['expect-faults/vitest/reporter', { html: 'faults.html' }]] } };
 */
export default class FaultReporter {
  readonly #options: ReporterOptions;
  #vitest: Vitest | undefined;

  constructor(options: ReporterOptions = {}) {
    checkReporterOptions(options);
    this.#options = options;
  }

  onInit(vitest: Vitest): void {
    this.#vitest = vitest;
    const settings: RunSettings = { baselineMode: isUpdate(process.env[MODE_VARIABLE]) ? 'update' : '' };
    vitest.provide(REPORTER_KEY as never, settings as never);
  }

  async onTestRunEnd(modules: readonly TestModule[]): Promise<void> {
    if (!this.#vitest) return;
    const { config, projects, logger } = this.#vitest;
    const run = {
      root: config.root,
      files: modules.map(fileRunOf),
      partial: Boolean(config.project?.length || (config.shard && projects.length > 1)),
      stream: process.stdout,
      log: (text: string) => logger.log(`${text}\n`),
    };
    if (!(await finishRun(run, this.#options))) process.exitCode = 1;
  }
}

function fileRunOf(module: TestModule): FileRun {
  const tests = [...module.children.allTests()].filter((test) => test.options.mode !== 'todo');
  return {
    data: read(module.meta(), REPORTER_KEY) as FileData | undefined,
    localRoot: module.project.config.root,
    statuses: [...tests.map((test) => test.result().state), ...(module.state() === 'failed' ? ['failed'] : [])],
  };
}
