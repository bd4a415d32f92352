import { existsSync } from 'node:fs';
import { expect, type TestInfo } from '@playwright/test';
import { MODE_VARIABLE } from '../src/baseline/mode.js';
import type { SentFile } from '../src/data/types.js';
import { listWhole } from '../src/fault/describe.js';
import type { TrackedFault } from '../src/fault/fault.js';
import { LEVELS } from '../src/fault/types.js';
import type { Owner } from '../src/owners/owner.js';
import type { BlindSpot } from '../src/owners/runner.js';
import { resolve, slash } from '../src/platform/paths.js';
import { UNCLAIMED_VARIABLE } from '../src/policy/policy.js';
import type { SetupOptions } from '../src/policy/types.js';
import type { Host, TestEnd } from '../src/session/host.js';
import { Session } from '../src/session/session.js';
import { usageError } from '../src/usage/errors.js';
import { read } from '../src/values/values.js';
import { recorded, recordStrays } from './inbox.js';
import { type Gap, RECIPE, type Selection, selectionOfRun, send } from './link.js';
import { optionsForPages, readStacksAsPages, rootOf, told } from './options.js';
import { pace } from './patience.js';
import { keepStanding, standingFailure } from './standing.js';
import { withUnframedMessage } from './text.js';
import { arrivals, isAnyBlocked, lastWait, loadedUrls, watchesFromNow } from './watch.js';

const NO_CONTEXT: BlindSpot = {
  channels: ['console', 'exception', 'rejection'],
  levels: LEVELS,
  problem: 'This test has no browser context that is watched.',
  solution: "Open a page. If it is Electron's, or of another copy of Playwright, pass it to faults.watch(page).",
};

const BLOCKED: BlindSpot = {
  ...NO_CONTEXT,
  isClosed: () => !isAnyBlocked(),
  problem: 'A page does not answer, so its last faults may not have arrived. A dialog or an endless task blocks it.',
  solution: 'Wait for that to end, or close the page.',
};

/**
 * One try of a test, or one run of a `beforeAll` or `afterAll` hook. A file's tests may run in several workers, so each
 * has a session to itself, and the reporter puts them together.
 */
export class Visit {
  readonly #info: TestInfo;
  readonly #session: Session;
  readonly #selection: Selection | undefined = selectionOfRun();
  /** The faults that nothing has claimed or excused. */
  readonly #unclaimed: TrackedFault[] = [];
  readonly #gaps = new Set<Gap>();
  #test: Owner | undefined;
  #data: SentFile | undefined;
  #isFinal = false;
  /** Set while the test has the fixture `faults`, through which it may yet claim them. */
  isLogInUse = false;

  constructor(info: TestInfo, own: SetupOptions) {
    this.#info = info;
    pace.of = info;
    const options = optionsForPages(told.options?.setup, own, 'The option faultOptions');
    if (options.baseline && !told.options && !this.#selection) {
      const problem = "A baseline needs the reporter, which adds up the counts of a file's tests.";
      throw usageError({ context: 'The option faultOptions', problem, solution: RECIPE });
    }
    readStacksAsPages();
    this.#session = new Session(this.#host());
    this.#session.configure(options);
    recordStrays();
  }

  get owner(): Owner {
    return this.#test ?? this.#session.owner;
  }

  startTest(): void {
    const info = this.#info;
    this.#test = this.#session.createTest({
      name: info.titlePath.slice(1).join(' > '),
      identity: info,
      blocks: [],
      get expectsFailure() {
        return info.expectedStatus === 'failed';
      },
    });
    void this.#session.startTest(this.#test, false);
  }

  async lastArrivals(): Promise<void> {
    await arrivals(lastWait());
    // A rule for this counts as used in any run, since it is a matter of chance which one needs it.
    const isAccepted = this.#session.accepts('PAGE_BLOCKED');
    if (!isAccepted && this.#session.isStrict && isAnyBlocked()) this.#gaps.add('blocked');
  }

  /** Judges the test, once. It throws what the test must fail with. */
  async endTest(): Promise<void> {
    const test = this.#test;
    if (!test?.running) return;
    await this.lastArrivals();
    const end = this.#end();
    const standing = standingFailure(this.#info);
    const { errors, final } = await this.#session.endTest(test, () => end);
    this.#keep(final);
    fail(standing && !this.#isFinal ? [standing, ...errors] : errors);
  }

  /** Judges what came outside the test, and tells the reporter. */
  async close(): Promise<void> {
    await (this.#test ? recorded() : this.lastArrivals());
    const hadFailed = this.#end().status === 'failed';
    const { errors, final } = await this.#session.close({ ranTests: true, failed: hadFailed, skipped: [] });
    this.#keep(final);
    const [data, selection] = [this.#data, this.#selection];
    if (data && selection)
      send(this.#info, { data, isHook: !this.#test, isFinal: this.#isFinal, gaps: [...this.#gaps], selection });
    if (this.#unclaimed.length > 0) {
      const body = Buffer.from(listWhole(this.#unclaimed));
      this.#info.attachments.push({ name: 'unclaimed faults', contentType: 'text/plain', body });
    }
    fail(errors);
  }

  #keep(final: readonly unknown[]): void {
    if (final.length === 0 || this.#info.expectedStatus === 'failed') return;
    this.#isFinal = true;
    keepStanding(this.#info, messagesOf(final));
  }

  #end(): TestEnd {
    const { status, errors } = this.#info;
    return { status: status === 'passed' || status === 'skipped' ? status : 'failed', errors };
  }

  #host(): Host {
    const { config, file, titlePath } = this.#info;
    const root = rootOf(config);
    const hasWatched = watchesFromNow();
    return {
      root,
      // `file` is that of a helper, where one has declared the test.
      path: titlePath[0] ? resolve(slash(config.rootDir), titlePath[0]) : file,
      sharesProcess: false,
      base: told.options?.setup,
      override: process.env[UNCLAIMED_VARIABLE],
      expect,
      arrivals,
      yieldsToListeners: false,
      holdsUnhandled: () => false,
      // Playwright fails no test for a page's error, so the options decide on it as on any other fault.
      hasSwitch: () => true,
      currentBlocks: () => [],
      loadedFiles: () =>
        loadedUrls()
          .map((url) => resolve(root, `.${new URL(url).pathname}`))
          .filter(existsSync),
      snapshots: () => 0,
      tap: () => ({ blindSpots: () => (hasWatched() ? (isAnyBlocked() ? [BLOCKED] : []) : [NO_CONTEXT]), remove() {} }),
      onUnclaimed: (faults) => {
        for (const fault of faults) this.#unclaimed.push(fault);
      },
      reporter: {
        present: this.#selection !== undefined,
        recipe: RECIPE,
        baselineMode: process.env[MODE_VARIABLE],
        willBeRead: () => true,
        send: (data) => {
          this.#data = data;
        },
      },
    };
  }
}

function messagesOf(errors: readonly unknown[]): string {
  return errors.map((error) => read(error, 'message') ?? error).join('\n\n');
}

/** Playwright shows each error of an AggregateError. */
function fail(given: readonly unknown[]): void {
  const errors = given.map(withUnframedMessage);
  if (errors.length > 0)
    throw errors.length > 1 ? new AggregateError(errors, 'expect-faults has several failures.') : errors[0];
}
