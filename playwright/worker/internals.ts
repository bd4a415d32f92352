import { EventEmitter } from 'node:events';
import { type BrowserContext, chromium, type Page, test } from '@playwright/test';
import { runnerChanged } from '../../src/session/refusals.js';
import { isObject, kept, read } from '../../src/values/values.js';

// All that a worker uses of Playwright's private parts. The matrix tests it with the oldest release and with later ones.

export function changed(what: string): Error {
  return runnerChanged('Playwright', what, [__filename]);
}

function methodOf(holder: unknown, key: string): (...args: unknown[]) => unknown {
  const method = read(holder, key);
  if (typeof method !== 'function') throw changed(`it has no ${key}`);
  return method as () => unknown;
}

export interface ContextHooks {
  opened(context: BrowserContext): void;
  /** Playwright closes the context once this has resolved. */
  closing(context: BrowserContext): Promise<void>;
}

const hooked = new WeakSet<object>();

/**
 * Hears of every context of the copy of Playwright that has made `owner`, as its own tracing does. The public event is
 * only for a browser that one has in hand, and so misses those that a fixture launches.
 */
export function hookContexts(owner: object, { opened, closing }: ContextHooks): void {
  const instrumentation = read(owner, '_instrumentation') as object;
  if (hooked.has(instrumentation)) return;
  methodOf(instrumentation, 'addListener').call(instrumentation, {
    runAfterCreateBrowserContext: opened,
    runBeforeCloseBrowserContext: closing,
    // Their names in 1.44.
    onDidCreateBrowserContext: opened,
    onWillCloseBrowserContext: closing,
  });
  hooked.add(instrumentation);
}

/** Makes calls of Playwright's that are no steps of the test, and so show in no report and no trace. */
export function quietly<T>(calls: () => Promise<T>): Promise<T> {
  return methodOf(chromium, '_wrapApiCall').call(chromium, calls, { internal: true }) as Promise<T>;
}

/** Whether a context is one that Playwright keeps for the next test, as it does for an editor. */
export function isReused(context: BrowserContext): boolean {
  return read(context, '_forReuse') === true;
}

/** What one call of `extend` was given, and where it stands. */
interface Extension {
  fixtures: Record<string, unknown>;
  location: { file: string };
}

/** The titles of the worker fixtures, by the location of their call of `extend`. */
const workerFixtures = new WeakMap<object, Set<string>>();

/**
 * For each `test` that is made from now on, learns the scopes of its fixtures, which nothing tells while they run. It also
 * moves `outermost` ahead of what `mergeTests` has put before it, since automatic fixtures are set up in that order.
 */
export function followDeclarations(outermost: object): void {
  const type = Object.getOwnPropertySymbols(test).map((key) => read(test, key))[0];
  const prototype = Object.getPrototypeOf(type ?? {});
  const declare = methodOf(prototype, '_createTest');
  const builtIn = read(read(type, 'fixtures'), 'length');
  if (typeof builtIn !== 'number') throw changed('its test has no list of fixtures');
  const seen = new WeakSet<object>();
  prototype._createTest = function (this: { fixtures: Extension[] }, ...args: unknown[]) {
    if (!seen.has(this)) {
      const at = this.fixtures.findIndex(({ fixtures }) => fixtures === outermost);
      if (at > builtIn) this.fixtures.splice(builtIn, 0, ...this.fixtures.splice(at, 1));
      noteScopes(this.fixtures);
    }
    seen.add(this);
    return declare.apply(this, args);
  };
}

function noteScopes(extensions: readonly Extension[]): void {
  // A fixture without options has those of the one that it overrides.
  const options = new Map<string, unknown>();
  for (const { fixtures, location } of extensions) {
    for (const [name, value] of Object.entries(fixtures)) {
      if (Array.isArray(value) && isObject(value[1])) options.set(name, value[1]);
      const title = String(read(options.get(name), 'title') ?? name);
      if (read(options.get(name), 'scope') === 'worker') kept(workerFixtures, location, () => new Set()).add(title);
    }
  }
}

/** A fixture that is not Playwright's own. */
export interface Fixture {
  title: string;
  file: string;
  isOfWorker: boolean;
}

/** What is to happen around the setup of one fixture, outside its timeout. Neither may reject. */
export interface Around {
  before(): Promise<void>;
  after(): Promise<void>;
}

let isFollowingSetups = false;

/** Asks `aroundOf` as each fixture is about to be set up. */
export function followSetups(aroundOf: (fixture: Fixture) => Around | undefined): void {
  if (isFollowingSetups) return;
  const prototype = Object.getPrototypeOf(read(test.info(), '_timeoutManager') ?? {});
  const run = methodOf(prototype, 'withRunnable');
  isFollowingSetups = true;
  prototype.withRunnable = function (runnable: unknown, callback: unknown) {
    const { phase, title = '', location } = (read(runnable, 'fixture') ?? {}) as Partial<Extension> & Setup;
    const isOfWorker = location !== undefined && workerFixtures.get(location)?.has(title) === true;
    const around = phase === 'setup' && location ? aroundOf({ title, file: location.file, isOfWorker }) : undefined;
    // Called by `then`, it leaves no frame of ours on the stacks of the user's errors.
    const done = Promise.resolve(around?.before()).then(run.bind(this, runnable, callback));
    return around ? done.finally(around.after) : done;
  };
}

interface Setup {
  phase?: string;
  title?: string;
}

/** Hears what Firefox logs over WebDriver BiDi, of which Playwright passes on only a part. Any other page has no such log. */
// biome-ignore lint/suspicious/noExplicitAny: its user names the few fields of the protocol that it reads
export function onBidiLog(page: Page, listener: (entry: any) => void): void {
  // A page of a remote browser has no twin in this process.
  const twinOf = read(read(page, '_connection'), 'toImpl');
  const session = typeof twinOf === 'function' && read(read(twinOf(page), 'delegate'), '_session');
  if (session instanceof EventEmitter) session.on('log.entryAdded', listener);
}
