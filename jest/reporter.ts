import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isUpdate, MODE_VARIABLE } from '../src/baseline/mode.js';
import type { FileData } from '../src/data/types.js';
import { slash } from '../src/platform/paths.js';
import { checkReporterOptions } from '../src/report/publish.js';
import { type FileRun, finishRun } from '../src/report/run.js';
import type { ReporterOptions } from '../src/report/types.js';
import { orUndefined } from '../src/values/values.js';
import { FOLDER_VARIABLE } from './link.js';

export type { ReportedError, ReportedFrame } from '../src/data/types.js';
export type { Report, ReportedFault, ReportedTestFile, ReporterOptions, StaleEntry } from '../src/report/types.js';

// The parts of Jest's reporter API that are the same from 29 on.

interface GlobalConfig {
  rootDir: string;
  projects?: readonly unknown[];
  shard?: unknown;
}

interface FileResult {
  testFilePath: string;
  testExecError?: unknown;
  testResults: { status: string }[];
}

/**
 * Summarises the unclaimed faults, writes the reports and updates the baseline. It goes beside the default reporter.
 *
 * @example
 * // jest.config.js
 * module.exports = { reporters: ['default', ['expect-faults/jest/reporter', { html: 'faults.html' }]] };
 */
export default class FaultReporter {
  readonly #config: GlobalConfig;
  readonly #options: ReporterOptions;
  #folder = '';
  #error: Error | undefined;

  constructor(config: GlobalConfig, options: ReporterOptions = {}) {
    checkReporterOptions(options);
    isUpdate(process.env[MODE_VARIABLE]);
    this.#config = config;
    this.#options = options;
  }

  /** The workers start after this, and so inherit the variable. */
  onRunStart(): void {
    this.#folder = mkdtempSync(join(tmpdir(), 'expect-faults-'));
    process.env[FOLDER_VARIABLE] = this.#folder;
  }

  async onRunComplete(_contexts: unknown, { testResults }: { testResults: FileResult[] }): Promise<void> {
    const { rootDir, projects = [], shard } = this.#config;
    const run = {
      root: rootDir,
      files: fileRunsOf(testResults, this.#takeRecords()),
      partial:
        process.argv.some((arg) => /^--(select|ignore)-?projects/i.test(arg)) || Boolean(shard && projects.length > 1),
      stream: process.stderr,
      log: (text: string) => process.stderr.write(`\n${text}\n`),
    };
    if (!(await finishRun(run, this.#options))) this.#error = new Error('The reporter of expect-faults failed.');
  }

  getLastError(): Error | undefined {
    return this.#error;
  }

  #takeRecords(): FileData[] {
    const folder = this.#folder;
    if (!folder) return [];
    delete process.env[FOLDER_VARIABLE];
    // A record is cut short if its worker was killed. Its file then counts as not run.
    const sent = readdirSync(folder).flatMap(
      (name) => orUndefined((): FileData => JSON.parse(readFileSync(join(folder, name), 'utf8'))) ?? [],
    );
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    return sent;
  }
}

/** A file may run in several projects. Which record is whose is not known, so each gets the statuses of all. */
function fileRunsOf(results: FileResult[], sent: FileData[]): FileRun[] {
  const files = new Map<string, { statuses: string[]; sent: FileData[] }>();
  for (const { testFilePath, testExecError, testResults } of results) {
    const file = files.get(slash(testFilePath)) ?? { statuses: [], sent: [] };
    files.set(slash(testFilePath), file);
    if (testExecError) file.statuses.push('failed');
    for (const { status } of testResults) if (status !== 'todo') file.statuses.push(status);
  }
  for (const data of sent) files.get(data.path)?.sent.push(data);
  return [...files.values()].flatMap(({ statuses, sent: own }) =>
    (own.length > 0 ? own : [undefined]).map((data) => ({ data, statuses })),
  );
}
