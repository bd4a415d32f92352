import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { MODE_VARIABLE, modeOf } from '../../src/baseline/mode.js';
import { placed } from '../../src/data/place.js';
import type { FileData, SentFile } from '../../src/data/types.js';
import { slash } from '../../src/platform/paths.js';
import type { SetupOptions } from '../../src/policy/types.js';
import { joinReporterOptions } from '../../src/report/config-options.js';
import { checkReporterOptions } from '../../src/report/publish.js';
import { type FileRun, finishRun, markHidden } from '../../src/report/run.js';
import type { Report, ReporterOptions } from '../../src/report/types.js';
import { usageError } from '../../src/usage/errors.js';
import { isPlainObject } from '../../src/values/errors.js';
import { kept, orUndefined } from '../../src/values/values.js';
import { FOLDER_VARIABLE, promisedIn, unmarked } from '../shared/settings.js';
import { attachLate, restorerOf, rooted } from './attach.js';
import { told } from './calls.js';
import type { FileResult, GlobalConfig, RunResult, Test } from './reporter-api.js';
import { mayLackProject, shardOf, shareOf } from './selection.js';

/** Jest's watcher takes about a tenth of a second to notice a file. */
const WATCHER_DELAY_MS = 600;

/** In watch mode Jest makes a new reporter for each run, which covers only some files. These are the latest runs of all. */
const watched = new Map<string, FileRun[]>();

/**
 * Summarises the unclaimed faults, writes the reports and updates the baseline. It goes beside the default reporter.
 *
 * @example
 * // jest.config.js
 * module.exports = { reporters: ['default', ['expect-faults/jest/reporter', { html: 'faults.html' }]] };
 */
export class FaultReporter {
  readonly #config: GlobalConfig;
  readonly #given: ReporterOptions;
  /** For each test file, the options of each run of it that the config has promised a setup. */
  readonly #promises = new Map<string, SetupOptions[]>();
  /** For each project, the options that its files are set up with. */
  readonly #attached = new WeakMap<object, SetupOptions | undefined>();
  readonly #restorers: (() => void)[] = [];
  #options: ReporterOptions = {};
  #folder = '';
  /** What it has to say, which waits until Jest has listed the failing tests. */
  #unsaid = '';
  #error: Error | undefined;

  constructor(config: GlobalConfig, given: ReporterOptions = {}) {
    if (typeof config?.rootDir !== 'string') {
      throw usageError({
        problem: "This is Jest's reporter, and the runner is Vitest.",
        solution: "Add the plugin from 'expect-faults/vitest/plugin', or list 'expect-faults/vitest/reporter' instead.",
      });
    }
    checkReporterOptions(isPlainObject(given) ? unmarked(given) : given);
    modeOf(process.env[MODE_VARIABLE]);
    this.#config = config;
    this.#given = given;
  }

  /** The workers start after this, and so inherit the variable. */
  onRunStart(): void {
    this.#options = optionsOfRun(unmarked(this.#given));
    this.#folder = mkdtempSync(join(tmpdir(), 'expect-faults-'));
    process.env[FOLDER_VARIABLE] = this.#folder;
  }

  onTestFileStart({ context }: Test): void {
    this.#optionsFor(context.config);
  }

  onTestFileResult({ context }: Test, { testFilePath, testResults }: FileResult): void {
    const promised = this.#optionsFor(context.config);
    const hasRun = testResults.some(({ status }) => status === 'passed' || status === 'failed');
    if (promised && hasRun) kept(this.#promises, slash(testFilePath), () => []).push(promised);
  }

  async onRunComplete(contexts: ReadonlySet<unknown>, result: RunResult): Promise<void> {
    for (const restore of this.#restorers) restore();
    const { rootDir, silent, watch, watchAll } = this.#config;
    const isWatching = watch || watchAll;
    const runs = isWatching ? watched : new Map<string, FileRun[]>();
    for (const path of runs.keys()) if (!existsSync(path)) runs.delete(path);
    const sent = this.#takeData().map((data) => placed(data));
    for (const data of sent) markHidden(data, () => silent === true);
    for (const [path, latest] of fileRunsOf(result.testResults, sent, this.#promises)) runs.set(path, latest);

    const run = {
      root: rootDir,
      files: [...runs.values()].flat().map((file) => ({ ...file, ...shardOf(this.#config) })),
      partial: mayLackProject(this.#config, contexts.size, result),
      share: () => shareOf(this.#config, result),
      stream: process.stderr,
      log: (text: string) => {
        this.#unsaid += `\n${text}\n`;
      },
    };
    process.once('exit', this.#sayAtExit);
    if (!(await finishRun(run, this.#options))) this.#error = new Error('The reporter of expect-faults failed.');
    // Jest starts a run for any JSON file that changes, except while a run is under way.
    if (isWatching && (this.#options.json || modeOf(process.env[MODE_VARIABLE]))) await setTimeout(WATCHER_DELAY_MS);
  }

  /** Jest asks this after all reporters have finished, of which its own summary is always the last. */
  getLastError(): Error | undefined {
    process.off('exit', this.#sayAtExit);
    if (this.#unsaid) process.stderr.write(this.#unsaid);
    this.#unsaid = '';
    return this.#error;
  }

  /** Under `bail` it exits instead, and has shut its streams by then. */
  readonly #sayAtExit = (): unknown => writeSync(2, this.#unsaid);

  #optionsFor(project: Test['context']['config']): SetupOptions | undefined {
    return kept(this.#attached, project, () => {
      this.#restorers.unshift(restorerOf(project));
      const ofRoot = promisedIn(this.#given) ?? told.root?.setup;
      return attachLate(project, ofRoot && rooted(ofRoot, this.#config.rootDir));
    });
  }

  #takeData(): SentFile[] {
    const folder = this.#folder;
    if (!folder) return [];
    delete process.env[FOLDER_VARIABLE];
    // A line is cut short if its worker was killed. Its test file then counts as not run.
    const sent = readdirSync(folder)
      .flatMap((name) => linesIn(readFileSync(join(folder, name))))
      .flatMap((line) => orUndefined((): SentFile => JSON.parse(line)) ?? []);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    return sent;
  }
}

/** Together they may be longer than a string can be. */
function linesIn(bytes: Buffer): string[] {
  const lines: string[] = [];
  for (let start = 0, end = 0; end >= 0; start = end + 1) {
    end = bytes.indexOf('\n', start);
    lines.push(bytes.toString('utf8', start, end < 0 ? undefined : end));
  }
  return lines;
}

/** The options of the root config and of all projects. Where it is listed by hand, its own override the root's. */
function optionsOfRun(given: ReporterOptions): ReporterOptions {
  const others = [...told.calls].filter((call) => call !== told.root).map(({ reporter }) => reporter);
  const all = [...others, { ...told.root?.reporter, ...given }];
  const listeners = [...new Set(all.flatMap(({ onReport }) => onReport ?? []))];
  const onReport = (report: Report): Promise<unknown> => Promise.all(listeners.map((listener) => listener(report)));
  return { ...joinReporterOptions(all, 'withFaults(config, options)'), ...(listeners.length > 1 && { onReport }) };
}

/** A file may run in several projects. Which data is whose is not known, so each gets the statuses of all. */
function fileRunsOf(
  results: FileResult[],
  sent: FileData[],
  promises: Map<string, SetupOptions[]>,
): Map<string, FileRun[]> {
  const files = new Map<string, { statuses: string[]; sent: FileData[] }>();
  for (const { testFilePath, testExecError, testResults } of results) {
    const file = kept(files, slash(testFilePath), () => ({ statuses: [], sent: [] }));
    if (testExecError) file.statuses.push('failed');
    for (const { status } of testResults)
      if (status !== 'todo') file.statuses.push(status === 'pending' ? 'skipped' : status);
  }
  for (const data of sent) files.get(data.path)?.sent.push(data);
  return new Map(
    [...files].map(([path, { statuses, sent: own }]) => {
      const skipped = own.flatMap((data) => data.skipped);
      const runs: FileRun[] = own.map((data) => ({ path, data, statuses, skipped }));
      // Jest tells no more than how many runs have sent nothing, so the strictest options are taken to be theirs.
      const promised = promises.get(path) ?? [];
      const silent = (promised.length > own.length ? promised : own.length > 0 ? [] : [undefined]).map((each) => ({
        path,
        data: undefined,
        promised: each,
        statuses,
        skipped,
      }));
      return [path, [...runs, ...silent]];
    }),
  );
}
