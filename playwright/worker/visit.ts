import type { TestInfo } from '@playwright/test';
import type { SentFile } from '../../src/data/types.js';
import { listWhole } from '../../src/fault/describe.js';
import type { TrackedFault } from '../../src/fault/fault.js';
import type { Owner } from '../../src/owners/owner.js';
import type { SetupOptions } from '../../src/policy/types.js';
import { claimIfAllowed } from '../../src/routing/route.js';
import type { TestEnd } from '../../src/session/host.js';
import { Session } from '../../src/session/session.js';
import { usageError } from '../../src/usage/errors.js';
import { read } from '../../src/values/values.js';
import { type Gap, RECIPE, type Selection, selectionOfRun, send } from '../shared/link.js';
import { optionsForPages, readStacksAsPages, told } from '../shared/options.js';
import { hostOf } from './host.js';
import type { Fixture } from './internals.js';
import { arrivals, handOnAllows, isAnyBlocked, lastWait, watchesFromNow } from './pages/contexts.js';
import { recorded } from './pages/inbox.js';
import { pace } from './patience.js';
import { keepStanding, standingFailure } from './standing.js';

/**
 * One try of a test, one run of a `beforeAll` or `afterAll` hook, or one setup of a worker fixture. A file's tests may run
 * in several workers, so each has a session to itself, and the reporter puts them together.
 */
export class Visit {
  readonly #info: TestInfo;
  readonly #fixture: Fixture | undefined;
  readonly #session: Session;
  readonly #selection: Selection | undefined = selectionOfRun();
  readonly #hasWatched = watchesFromNow();
  /** The faults that nothing has claimed or excused. */
  readonly #unclaimed: TrackedFault[] = [];
  readonly #gaps = new Set<Gap>();
  #test: Owner | undefined;
  #data: SentFile | undefined;
  #isFinal = false;

  constructor(info: TestInfo, own: SetupOptions, fixture?: Fixture) {
    this.#info = info;
    this.#fixture = fixture;
    pace.of = info;
    const options = optionsForPages(told.options?.setup, own, 'The option faultOptions');
    if (options.baseline && !told.options && !this.#selection) {
      const problem = "A baseline needs the reporter, which adds up the counts of a file's tests.";
      throw usageError({ context: 'The option faultOptions', problem, solution: RECIPE });
    }
    readStacksAsPages();
    const host = hostOf(info, {
      fixture,
      hasWatched: this.#hasWatched,
      present: this.#selection !== undefined,
      send: (data) => {
        this.#data = data;
      },
      onUnclaimed: (faults) => {
        for (const fault of faults) this.#unclaimed.push(fault);
      },
    });
    this.#session = new Session(host);
    this.#session.configure(options);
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

  /** Whether it would fail by its faults, or by those of an earlier try, if it ended now. */
  wouldFail(): boolean {
    this.#allowAroundTest();
    return this.#session.wouldFail() || standingFailure(this.#info) !== undefined;
  }

  /** Judges the test, and gives what it must fail with. */
  async endTest(): Promise<unknown[]> {
    await this.lastArrivals();
    const end = this.#end();
    const { errors, final } = await this.#session.endTest(this.owner, () => end);
    this.#keep(final);
    return errors;
  }

  /** Judges what came outside the test, tells the reporter, and gives what to fail with. `hasPage` is the fixtures' word. */
  async close(hasPage = false): Promise<unknown[]> {
    if (!this.#fixture) {
      await (this.#test ? recorded() : this.lastArrivals());
      this.#allowAroundTest();
      handOnAllows(this.owner);
    }
    const hadFailed = this.#end().status === 'failed';
    if (hasPage && this.#info.status === 'passed' && !this.#hasWatched()) this.#gaps.add('unwatched');
    const { errors, final } = await this.#session.close({ ranTests: true, failed: hadFailed, skipped: [] });
    this.#keep(final);
    if (!this.#test && errors.length > 0 && this.#info.expectedStatus === 'failed') this.#gaps.add('hidden');
    const [data, selection, isFinal, gaps] = [this.#data, this.#selection, this.#isFinal, [...this.#gaps]];
    const kind = { isHook: !this.#test, isFixture: this.#fixture !== undefined };
    if (data && selection) send(this.#info, { data, ...kind, isFinal, gaps, selection });
    if (this.#unclaimed.length > 0) {
      const body = Buffer.from(listWhole(this.#unclaimed));
      this.#info.attachments.push({ name: 'unclaimed faults', contentType: 'text/plain', body });
    }
    return errors;
  }

  /** Ends it without a verdict. */
  abandon(): void {
    this.#session.abandon();
  }

  /** Whether a fault comes just before a test, in it or just after it is a matter of chance. */
  #allowAroundTest(): void {
    const { owner } = this.#session;
    if (this.#test) for (const fault of owner.charged) claimIfAllowed(fault, this.#test, owner);
  }

  #keep(final: readonly unknown[]): void {
    if (final.length === 0 || this.#info.expectedStatus === 'failed') return;
    this.#isFinal = true;
    keepStanding(this.#info, final.map((error) => read(error, 'message') ?? error).join('\n\n'));
  }

  #end(): TestEnd {
    const { status, errors } = this.#info;
    return { status: status === 'passed' || status === 'skipped' ? status : 'failed', errors };
  }
}
