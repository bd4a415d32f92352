import type { FullConfig, FullResult, Reporter, Suite } from '@playwright/test/reporter';
import { MODE_VARIABLE, modeOf } from '../../src/baseline/mode.js';
import { checkReporterOptions, REPORTER_SHAPES } from '../../src/report/publish.js';
import { finishRun } from '../../src/report/run.js';
import type { ReporterOptions } from '../../src/report/types.js';
import { REPORTER_VARIABLE, type Selection } from '../shared/link.js';
import { readStacksAsPages, rootOf, told } from '../shared/options.js';
import { gapsIn } from './gaps.js';
import { fileRunsOf, sentBy, testRunsIn } from './runs.js';
import { selectionOf } from './selection.js';

const ABOUT_UNWATCHED =
  "In each of those files, import test from 'expect-faults/playwright', or from a module that extends or merges that one.";

/**
 * Summarises the unclaimed faults, writes the reports and updates the baseline. `withFaults` adds it for you.
 *
 * @example
 * // npx playwright merge-reports --reporter=html,expect-faults/playwright/reporter blobs
 */
export class FaultReporter implements Reporter {
  readonly #options: ReporterOptions;
  #begun: { root: string; suite: Suite; selection: Selection } | undefined;

  /** Playwright adds options of its own to the user's. */
  constructor(given: object = {}) {
    const options = Object.fromEntries(Object.entries(given).filter(([key]) => key in REPORTER_SHAPES));
    checkReporterOptions(options);
    modeOf(process.env[MODE_VARIABLE]);
    this.#options = { ...told.options?.reporter, ...options };
  }

  /** Stdout belongs to the user's reporters. */
  printsToStdio(): boolean {
    return false;
  }

  onBegin(config: FullConfig, suite: Suite): void {
    const selection = selectionOf(config, suite);
    process.env[REPORTER_VARIABLE] = JSON.stringify(selection);
    const root = rootOf(config);
    this.#begun = { root, suite, selection };
  }

  async onEnd({ status }: FullResult): Promise<{ status: 'failed' } | undefined> {
    if (!this.#begun || process.argv.includes('--list')) return undefined;
    const { root, suite, selection } = this.#begun;
    readStacksAsPages();
    const runs = testRunsIn(suite);
    const sent = sentBy(runs);
    const selections = sent.length > 0 ? sent.map((each) => each.selection) : [selection];
    const isCutShort = status === 'interrupted' || status === 'timedout';
    const has = [...new Set(selections.map(({ shard }) => (shard?.current ?? 1) - 1))];
    const of = selections[0]?.shard?.total ?? 1;
    // Blobs give all their shards in one run.
    const hasAllShards = has.length === of;
    const isNarrowed = isCutShort || selections.some(({ narrows }) => narrows);
    const files = fileRunsOf(runs, root, told.options?.setup, isNarrowed);
    const run = {
      root,
      files: hasAllShards ? files.map((file) => ({ ...file, run: undefined })) : files,
      partial: isCutShort || selections.some(({ cuts }) => cuts),
      share: () => ({
        suite: 'playwright',
        of,
        has: isNarrowed ? [] : has,
      }),
      aboutUnwatched: ABOUT_UNWATCHED,
      stream: process.stderr,
      log: (text: string) => process.stderr.write(`\n${text}\n`),
    };
    const hasPassed = await finishRun(run, this.#options);
    for (const text of gapsIn(runs, root)) run.log(text);
    if (hasPassed && !sent.some(({ gaps }) => gaps?.includes('hidden'))) return undefined;
    // That command takes no status from a reporter.
    if (process.argv[2] === 'merge-reports') process.once('exit', () => Object.assign(process, { exitCode: 1 }));
    return status === 'passed' ? { status: 'failed' } : undefined;
  }
}
