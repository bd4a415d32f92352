import type { BrowserContext, ConsoleMessage, Page } from '@playwright/test';
import { rememberNotice } from '../../../src/channels/console/call.js';
import type { FaultEvent, TrackedFault } from '../../../src/fault/fault.js';
import type { Watcher } from '../../../src/owners/owner.js';
import { activeFile } from '../../../src/owners/state.js';
import { claimIfAllowed } from '../../../src/routing/route.js';
import { messageIn } from '../../../src/text/format.js';
import { kept } from '../../../src/values/values.js';
import { hearFrom, type Wait } from '../patience.js';
import { faultOfCall, faultOfCrash, faultOfError, LEVEL_OF_TYPE } from './events.js';
import { enqueue, type Origin } from './inbox.js';
import { Inspector } from './inspector.js';
import { failedLoadIn, Loads } from './loads.js';
import { PageMaps } from './maps.js';
import { pingByPlaywright } from './pings.js';

/** What the pages of worker fixtures raise while one of those is being set up. */
export interface WorkerSetup {
  readonly faults: Set<TrackedFault>;
  /** Whether it has opened a context. */
  hasContext: boolean;
}

export const workerSetup: { current?: WorkerSetup | undefined } = {};

/** Listens to one context, for as long as it is open. */
export class ContextWatch {
  readonly maps: PageMaps;
  readonly #context: BrowserContext;
  readonly #loads: Loads;
  readonly #inspectors = new WeakMap<Page, Inspector>();
  /** The titles of the open `console.group`s of each page or worker. */
  readonly #groups = new WeakMap<object, readonly string[]>();

  readonly #isOfWorker = workerSetup.current !== undefined;
  /** Set once it is being closed, or is put by for another test. What comes then depends only on how long that takes. */
  isLeft = false;
  /** What the last test, and the hooks since, have allowed. */
  allows = new Set<Watcher>();

  constructor(context: BrowserContext) {
    if (workerSetup.current) workerSetup.current.hasContext = true;
    this.#context = context;
    this.maps = new PageMaps(context);
    this.#loads = new Loads(context, {
      record: (describe) => this.#record(describe),
      flush: async (page) => {
        const inspector = page && this.#inspectorOf(page);
        await inspector?.pings.all('long');
        return !inspector || (await inspector.target) !== undefined;
      },
    });
    for (const page of context.pages()) this.#inspectorOf(page);
    context.on('page', (page) => this.#inspectorOf(page));
    context.on('console', (call) => this.#hear(call));
    context.on('weberror', (event) => {
      const page = event.page();
      this.#record(() =>
        faultOfError(event, page ? this.#inspectorOf(page).ofError(event) : undefined, this.maps.mapped),
      );
    });
  }

  async ping(wait: Wait): Promise<void> {
    if (this.isLeft) return;
    await Promise.all([
      ...this.#context.pages().map((page) => this.#inspectorOf(page).pings.all(wait)),
      ...this.#context.serviceWorkers().map((worker) => hearFrom(worker, pingByPlaywright(worker), 'short')),
    ]);
  }

  get isBlocked(): boolean {
    return !this.isLeft && this.#context.pages().some((page) => this.#inspectorOf(page).pings.isBlocked);
  }

  ready(page: Page): Promise<void> {
    return this.#inspectorOf(page).ready();
  }

  #inspectorOf(page: Page): Inspector {
    return kept(this.#inspectors, page, () => {
      page.once('crash', () => this.#record(() => faultOfCrash(page)));
      this.#loads.follow(page);
      return new Inspector(page, {
        isFault,
        onFault: (fault) => this.#record(() => fault),
        onIssue: (fault) => this.#record(() => fault, { isIssue: true }),
      });
    });
  }

  #hear(call: ConsoleMessage): void {
    const [type, page, worker] = [call.type(), call.page(), call.worker?.()];
    const speaker = worker ?? page ?? this.#context;
    const titles = this.#groups.get(speaker) ?? [];
    if (type === 'endGroup') this.#groups.set(speaker, titles.slice(0, -1));
    else if (type.startsWith('startGroup')) this.#groups.set(speaker, [...titles, messageIn(call.text())]);

    const level = LEVEL_OF_TYPE[type];
    if (!level || (failedLoadIn(call) && !this.#loads.hear(call.location().url))) return;
    if (!isFault(type)) return void rememberNotice([call.text()]);
    this.#record(
      () => {
        const details = page && call.args().length > 0 ? this.#inspectorOf(page).ofCall(call) : undefined;
        return faultOfCall(call, level, details, this.maps.mapped);
      },
      { titles },
    );
  }

  /** Whose fault it is goes by the moment at which it comes, however long it then waits for its place. */
  #record(describe: () => FaultEvent | Promise<FaultEvent | undefined>, origin: Omit<Origin, 'onRecorded'> = {}): void {
    if (this.isLeft) return;
    const setup = this.#isOfWorker ? workerSetup.current : undefined;
    const watchers = activeFile()?.running.size ? undefined : this.allows;
    const placed = Promise.resolve(describe()).then((event) => event && this.maps.placed(event));
    enqueue(placed, {
      ...origin,
      onRecorded(fault, owner) {
        setup?.faults.add(fault);
        if (watchers) claimIfAllowed(fault, { watchers }, owner);
      },
    });
  }
}

function isFault(type: string): boolean {
  return LEVEL_OF_TYPE[type] === 'notice' ? activeFile()?.options?.notices === true : type in LEVEL_OF_TYPE;
}
