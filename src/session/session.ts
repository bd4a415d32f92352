import { syncChannels } from '../channels/install.js';
import { rejectionsLanded } from '../channels/unhandled/marker.js';
import type { FileData } from '../data/types.js';
import { firstOfEach } from '../owners/history.js';
import { Owner, type TestInfo } from '../owners/owner.js';
import {
  currentBlindSpots,
  fileHolds,
  flushTaps,
  type LiveOptions,
  state,
  type TestFile,
  unfelt,
} from '../owners/state.js';
import { outerGlobal } from '../platform/node.js';
import { setProject, slash } from '../platform/paths.js';
import { policyOf } from '../policy/options.js';
import { accepts, hasAction, isStrict, type Policy } from '../policy/policy.js';
import type { SetupOptions } from '../policy/types.js';
import { writeToStderr } from '../routing/output.js';
import { sameness } from '../same/gist.js';
import { abandonScopesOf } from '../scopes/scope.js';
import { stackSettings } from '../stacks/settings.js';
import { headline } from '../text/inspect.js';
import { fullTurn } from '../time/clock.js';
import type { BlockTries } from './block-tries.js';
import { Exemptions } from './exemptions.js';
import type { FileEnd, Host, Settlement, TestEnd } from './host.js';
import { guardHint, KeptBack, wrappedGuard } from './kept-back.js';
import { FileOutcomes, NOTHING } from './outcomes.js';
import type { Ending } from './settle.js';
import { Setups } from './setups.js';

/** Kept outside the sandbox, so that the next file can close a session that its runner left open. */
const OPEN_SESSION = Symbol.for('expect-faults.open-session');

/** One test file, from its `setup` to its end. An adapter tells it when tests start and end. */
export class Session implements TestFile {
  readonly owner: Owner;
  readonly running = new Set<Owner>();
  readonly allowed: TestFile['allowed'] = [];
  readonly history: TestFile['history'] = [];
  readonly runner: Host;
  options: LiveOptions | undefined;
  unlanded = 0;

  readonly #exemptions = new Exemptions();
  readonly allowCalls = this.#exemptions.allowCalls;
  readonly #keptBack = new KeptBack();
  readonly #guards = new WeakMap<Owner, string | undefined>();
  readonly #setups = new Setups();
  readonly #outcomes: FileOutcomes;
  #isStarted = false;

  constructor(host: Host) {
    const open = Reflect.get(outerGlobal, OPEN_SESSION) as Session | undefined;
    // One without a path has recorded for this file, before the runner could name it.
    const isEarly = open !== undefined && open === state.file && open.runner.path === '';
    if (!isEarly) open?.abandon();
    this.owner = isEarly ? open.handOver() : new Owner();
    Object.defineProperty(outerGlobal, OPEN_SESSION, { value: this, configurable: true });
    this.runner = host;
    this.#outcomes = new FileOutcomes(host, this.#setups);
    setProject(host.root, host.path, host.loadedFiles);
    state.file = this;
  }

  /** The session of the test file that is running, whichever copy of the library opened it. */
  static current(): Session | undefined {
    return state.file as Session | undefined;
  }

  get isStrict(): boolean {
    return isStrict(this.#setups.latest);
  }

  /** Whether a rule accepts the blind spot with this code. */
  accepts(code: string): boolean {
    return accepts(this.#setups.latest, code);
  }

  /** What the setup line and the plugin do. It never replaces the options of a `setup`, in whichever order they run. */
  start(): void {
    if (this.#isStarted) return;
    this.#isStarted = true;
    this.#setups.addBeneath(this.#policyOf({}));
    this.#apply();
  }

  /** Replaces the options, and gives a function that undoes this. */
  configure(options: SetupOptions): () => void {
    const undo = this.#setups.add(this.#policyOf(options), () => this.#openOwners());
    this.#apply();
    return () => {
      if (!this.owner.running) return;
      undo();
      this.#apply();
    };
  }

  /** Makes the owner of one try. */
  createTest(test: TestInfo): Owner {
    const owner = new Owner(test);
    for (const { block, watcher } of this.allowed) if (test.blocks.includes(block)) owner.watchers.add(watcher);
    this.#outcomes.startTry(test);
    return owner;
  }

  /** Where no other test is running it waits first, so that the rejections of `beforeAll` and the imports land on the file. */
  startTest(test: Owner, mayWait = true): Promise<void> | undefined {
    const start = (_?: unknown): undefined => {
      flushTaps();
      syncChannels();
      this.running.add(test);
      if (state.logLoaded) test.earlierSnapshots = this.runner.snapshots();
    };
    const landed = mayWait && this.running.size === 0 ? rejectionsLanded() : undefined;
    return landed ? (async () => start(await landed))() : start();
  }

  /** Called as a block starts that the runner may try again as a whole. */
  startBlock(): BlockTries {
    return this.#outcomes.startBlock(this.owner);
  }

  /** Called after each `beforeEach` hook, to wrap what that has put on the console. */
  afterSetUp(): void {
    if (fileHolds()) syncChannels();
  }

  /** Called as the test's own function ends, since its hooks may then take away what has hidden its faults. */
  leaveFunction(owner: Owner | undefined): void {
    if (!owner || !fileHolds() || this.#guards.has(owner)) return;
    this.#guards.set(owner, wrappedGuard());
    this.#noteBlindSpots(owner, true);
    if (this.running.size <= 1) for (const tap of state.taps ?? []) tap.stepBack?.();
  }

  #noteBlindSpots(owner: Owner, hasJustRun: boolean): void {
    const policy = this.#setups.latest;
    if (!this.options || !isStrict(policy)) return;
    this.#keptBack.look(owner, hasJustRun);
    owner.blindSpot ??= currentBlindSpots().find(({ failsStrict }) => failsStrict && !this.accepts(failsStrict));
  }

  /** Whether a running test or the file would fail by its faults, if it ended now. */
  wouldFail(): boolean {
    return this.#openOwners().some((owner) => this.#outcomes.wouldFail(owner));
  }

  /** Lets the test's last rejections land, and then judges it. `endOf` is asked after that wait. */
  async endTest(test: Owner, endOf: () => TestEnd): Promise<Settlement> {
    test.ending = true;
    await (rejectionsLanded() ?? this.goOnUnlanded());
    return test.running ? this.#settle(test, endOf(), { printOnly: false }) : NOTHING;
  }

  /** Notes that code of the user's has just run, whose last errors nobody waits for. */
  goOnUnlanded(): void {
    this.unlanded++;
    void fullTurn().then(() => this.unlanded--);
  }

  /** Lets the file's last errors land, judges it, and restores what was patched. */
  async close({ ranTests, failed, skipped }: FileEnd, isLoaded = true): Promise<Settlement> {
    await (this.isStrict ? unfelt(fullTurn()) : rejectionsLanded());
    return this.#end(
      { status: failed ? 'failed' : 'passed', errors: [] },
      { printOnly: !ranTests },
      { abandoned: !isLoaded, skipped },
    );
  }

  /** Takes its channels away, so that the next session finds the runner's own in place, and gives what it has recorded. */
  handOver(): Owner {
    flushTaps();
    this.options = undefined;
    syncChannels();
    return this.owner;
  }

  /** Ends a file that the runner has left, along with its console. What is still held goes to stderr. */
  abandon(data = { abandoned: true, skipped: [] as string[] }): void {
    const { errors } = this.#end({ status: 'failed', errors: [] }, { printOnly: true, write: writeToStderr }, data);
    for (const error of errors) writeToStderr(headline(error));
  }

  #end(end: TestEnd, how: How, data: Pick<FileData, 'abandoned' | 'skipped'>): Settlement {
    if (!this.owner.running) return NOTHING;
    try {
      const all = this.#openOwners().map((owner) =>
        this.#settle(owner, owner.test ? { ...end, status: 'failed' } : end, how),
      );
      const { root, path, reporter } = this.runner;
      const exemptions = this.#exemptions.dataFor(this.#setups.latest);
      reporter.send({
        root: slash(root),
        path: slash(path),
        ...data,
        ...this.#outcomes.data,
        exemptions,
        mocked: this.#keptBack.data,
      });
      return {
        errors: all.flatMap(({ standing, errors }) => [...standing, ...errors]),
        standing: [],
        final: all.flatMap(({ final }) => final),
        kept: all.flatMap(({ kept }) => kept),
        claimedLate: all.flatMap(({ claimedLate }) => claimedLate),
      };
    } finally {
      this.options = undefined;
      Object.assign(state, { file: undefined, logLoaded: false });
      syncChannels();
      Reflect.deleteProperty(outerGlobal, OPEN_SESSION);
    }
  }

  #settle(owner: Owner, end: TestEnd, how: How): Settlement {
    flushTaps();
    abandonScopesOf(owner);
    owner.running = false;
    this.running.delete(owner);
    this.#noteBlindSpots(owner, false);
    owner.problems.push(...guardHint(this.#guards.get(owner), owner, end.errors));
    const settlement = this.#outcomes.settle(owner, { ...how, end });

    this.#exemptions.compare(owner, this.#setups.latest);
    this.history.push(...firstOfEach(owner));
    // The test's timers and the runner's data keep the owner alive, but need not keep its faults.
    owner.charged = [];
    owner.thrownOn.length = 0;
    Object.assign(owner.contents, { faults: [], unowned: [], logged: [] });
    return settlement;
  }

  #policyOf(options: SetupOptions): Policy {
    const policy = policyOf(options, this.runner);
    this.#outcomes.open(policy);
    this.#exemptions.add(policy);
    return policy;
  }

  #openOwners(): Owner[] {
    return [...this.running, this.owner];
  }

  #apply(): void {
    const policy = this.#setups.current;
    stackSettings.wrappers = this.#setups.latest.wrappers;
    sameness.normalize = this.#setups.latest.normalize;
    this.options = policy && {
      ...policy,
      throws: hasAction(policy, 'throw') ? (fault) => this.#outcomes.throws(fault, policy) : undefined,
    };
    syncChannels();
  }
}

type How = Pick<Ending, 'printOnly' | 'write'>;
