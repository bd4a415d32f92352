import type { TrackedFault } from '../fault/fault.js';
import { createOwner, type Owner } from '../owners/owner.js';
import { type LiveOptions, state, type TestFile } from '../owners/state.js';
import { lendEquality } from '../patterns/equality.js';
import { fullTurn, pendingTimers, turn } from '../platform/clock.js';
import { builtin, localProcess, outerGlobal } from '../platform/node.js';
import { setProjectRoot } from '../platform/paths.js';
import { throwsAtCallSite } from '../policy/judge.js';
import { type Policy, policyOf } from '../policy/options.js';
import type { SetupOptions } from '../policy/types.js';
import { setResultReaders } from '../results/read.js';
import { syncChannels } from '../routing/route.js';
import { abandonScopesOf } from '../scopes/scope.js';
import { forgetRepeats } from '../stacks/depth.js';
import { usageError } from '../usage/errors.js';
import type { Host, TestStatus } from './host.js';
import { FileOutcomes } from './outcomes.js';
import { settle } from './settle.js';

/** Kept outside the sandbox, so that the next file can close a session that its runner left open. */
const OPEN_SESSION = Symbol.for('expect-faults.open-session');
/** How many new messages of one test are kept for the hint about sources that warn once. */
const MOST_REMEMBERED = 50;

/** One test file, from its `setup` to its end. An adapter tells it when tests start and end. */
export class Session implements TestFile {
  readonly owner = createOwner('');
  readonly running = new Set<Owner>();
  readonly history: TestFile['history'] = new Map();
  readonly runner: Host;
  options: LiveOptions | undefined;

  /** The calls of `setup` that were not undone, oldest first. */
  readonly #policies: Policy[] = [];
  #latest: Policy | undefined;
  /** A fault that was raised under a `setup` which is undone by now keeps those options. */
  readonly #raisedUnder = new WeakMap<TrackedFault, Policy>();
  readonly #outcomes: FileOutcomes;
  readonly #timersAtStart = new Map<Owner, number | undefined>();

  constructor(host: Host) {
    if (localProcess && !builtin('vm')) {
      throw usageError({
        problem: `Node ${localProcess.version} is too old.`,
        solution: 'Use Node 20.16, 22.3 or later.',
      });
    }
    (Reflect.get(outerGlobal, OPEN_SESSION) as Session | undefined)?.abandon();
    Object.defineProperty(outerGlobal, OPEN_SESSION, { value: this, configurable: true });
    this.runner = host;
    this.#outcomes = new FileOutcomes(host);
    setProjectRoot(host.root);
    lendEquality(host.equality);
    state().file = this;
  }

  /** The session of the test file that is running, whichever copy of the library opened it. */
  static current(): Session | undefined {
    return state().file as Session | undefined;
  }

  currentTest(): Owner | undefined {
    return this.runner.currentTest?.();
  }

  /** Replaces the options, and gives a function that undoes this. */
  configure(options: SetupOptions): () => void {
    const policy = policyOf(options);
    this.#outcomes.open(policy);
    const earlier = new Map(this.#openOwners().map((owner) => [owner, owner.charged.length]));
    this.#policies.push(policy);
    this.#apply();

    return () => {
      const index = this.#policies.indexOf(policy);
      if (index < 0 || !this.owner.running) return;
      if (policy === this.#latest) {
        const since = this.#openOwners().flatMap((owner) => owner.charged.slice(earlier.get(owner) ?? 0));
        for (const fault of since) if (!this.#raisedUnder.has(fault)) this.#raisedUnder.set(fault, policy);
      }
      this.#policies.splice(index, 1);
      this.#apply();
    };
  }

  /** Makes the owner of one try. `test` is the runner's object, which is the same for every try. */
  createTest(name: string, test: object): Owner {
    const owner = createOwner(name);
    this.#outcomes.startTry(owner, test);
    return owner;
  }

  /** Waits a turn first, so that the rejections of `beforeAll` and of the imports land on the file. */
  async startTest(test: Owner): Promise<void> {
    await turn();
    this.running.add(test);
    forgetRepeats();
    this.#timersAtStart.set(test, pendingTimers());
    syncChannels();
  }

  /** Lets the test's last errors land, and gives what it must fail with. */
  async endTest(test: Owner, status: TestStatus): Promise<unknown[]> {
    // Waiting for timers costs a millisecond, so it is done only for a test that left one behind.
    const leftTimer = (pendingTimers() ?? 0) > (this.#timersAtStart.get(test) ?? Number.POSITIVE_INFINITY);
    await (leftTimer ? fullTurn() : turn());
    if (!test.running) return [];
    const errors = this.#settle(test, status === 'failed', false);
    if (status !== 'skipped') return errors;
    // The runner drops the errors of a test that skipped itself.
    this.owner.problems.push(...errors);
    return [];
  }

  /** Lets the file's last errors land, restores what was patched, and gives what the file must fail with. */
  async close(): Promise<unknown[]> {
    await fullTurn();
    return this.#end(false);
  }

  /** Ends a file that the runner will not finish, as after an error at import. What it raised is printed. */
  abandon(): void {
    this.#end(true);
  }

  #end(printOnly: boolean): unknown[] {
    if (!this.owner.running) return [];
    try {
      const errors = this.#openOwners().flatMap((owner) => this.#settle(owner, owner !== this.owner, printOnly));
      this.runner.reporter.send(this.#outcomes.close(printOnly));
      return errors;
    } finally {
      this.options = undefined;
      state().file = undefined;
      syncChannels();
      Reflect.deleteProperty(outerGlobal, OPEN_SESSION);
    }
  }

  #settle(owner: Owner, failedAlready: boolean, printOnly: boolean): unknown[] {
    abandonScopesOf(owner);
    owner.running = false;
    this.running.delete(owner);
    this.#timersAtStart.delete(owner);
    const policyFor = (fault: TrackedFault): Policy => this.#raisedUnder.get(fault) ?? this.#latest ?? policyOf({});
    const { judgements, errors } = settle(owner, {
      host: this.runner,
      policyFor,
      checkFor: (policy) => this.#outcomes.checkFor(policy),
      isFile: owner === this.owner,
      failedAlready,
      printOnly,
    });

    this.#outcomes.enter(owner, judgements);

    const room = this.history.size + MOST_REMEMBERED;
    for (const fault of owner.charged) {
      if (this.history.size < room && !this.history.has(fault.message))
        this.history.set(fault.message, { fault, test: owner.name });
    }
    // The test's timers and the runner's records keep the owner alive, but need not keep its faults.
    owner.charged = [];
    Object.assign(owner.contents, { faults: [], unowned: [] });
    return errors;
  }

  #openOwners(): Owner[] {
    return [...this.running, this.owner];
  }

  #apply(): void {
    const policy = this.#policies.at(-1);
    this.#latest = policy ?? this.#latest;
    setResultReaders(policy?.results ?? []);
    this.options = policy && {
      ...policy,
      mayThrow: policy.unclaimed === 'throw' || policy.rules.some((rule) => rule.action === 'throw'),
      throws: (fault) => throwsAtCallSite(fault, policy, this.#outcomes.checkFor(policy)),
    };
    syncChannels();
  }
}
