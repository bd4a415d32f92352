import { markLogLoaded } from '../../src/channels/install.js';
import { escalate } from '../../src/channels/unhandled/uncaught.js';
import { enableContexts, enterContext, runInContext } from '../../src/owners/context.js';
import { fileHolds, state } from '../../src/owners/state.js';
import { localProcess } from '../../src/platform/node.js';
import { Patches, replace } from '../../src/platform/patch.js';
import { skippedNames } from '../../src/session/host.js';
import type { Session } from '../../src/session/session.js';
import { read } from '../../src/values/values.js';
import { browser } from './environment.js';
import {
  afterAll,
  afterEachSetUp,
  descendantsOf,
  type FileTask,
  followsBeforeAll,
  fullName,
  hookHolder,
  importsLog,
  sendAgain,
  suitesFrom,
  type Task,
  TestRunner,
  vitestChanged,
} from './internals.js';
import { Tests, tryOf } from './tests.js';

/** The hooks of Vitest's runner class that this relies on. They are the same from 3.2 on. */
const HOOKS = ['extendTaskContext', 'onBeforeRunSuite', 'onBeforeTryTask', 'onAfterTryTask', 'onAfterRunSuite'];

/** Where a test file has got to. */
export interface Progress {
  /** Set once the file is loaded, and Vitest starts to run it. */
  file?: FileTask;
  /** The suite that started last, for a browser, which has no async context to tell it. */
  suite?: Task | undefined;
  /** Whether a filter has left out some of its tests, or they are shuffled. */
  isReordered?: boolean;
}

/**
 * Follows a file by the hooks of Vitest's runner class. Unlike `beforeEach` and `afterAll`, they come before and after
 * all of the user's hooks and fixtures in any order, and also for a file that is skipped or fails to load.
 */
export function followTests(session: Session, progress: Progress): void {
  const holder = hookHolder();
  const missing = HOOKS.find((name) => typeof read(holder, name) !== 'function');
  if (missing) throw vitestChanged(`its runner class has no ${missing}`);
  const tests = new Tests(session);
  const skipped = new Set<Task>();
  const patches = new Patches();
  let isWrapped = false;

  /** `before` may give a promise, for which Vitest's own hook then waits. */
  function hook(name: string, before: (argument: never, runner: unknown) => Promise<void> | void): void {
    patches.wrap(
      holder as object,
      name,
      (original) =>
        function (...args) {
          const waiting = before(args[0] as never, this);
          return waiting ? waiting.then(() => original.apply(this, args)) : original.apply(this, args);
        },
    );
  }
  function close(file: FileTask): Promise<void> {
    patches.restore();
    restoreFinished();
    const isSkipped = (task: Task): boolean => skipped.has(task) || Boolean(task.result?.pending);
    return tests.close(
      file,
      skippedNames(
        descendantsOf(file).filter((task) => !task.tasks),
        fullName,
        isSkipped,
      ),
    );
  }

  // It is called as a test is defined, and so before a filter or `.only` changes any mode.
  hook('extendTaskContext', ({ task }: { task: Task }) => {
    if (task.mode !== 'todo' && [task, ...suitesFrom(task.suite, {})].some((each) => read(each, 'mode') === 'skip'))
      skipped.add(task);
  });

  hook('onBeforeRunSuite', (suite: Task) => {
    progress.suite = suite;
    if (!('filepath' in suite)) return enterContext({ block: suite });
    const file = suite as FileTask;
    progress.file = file;
    const isFiltered = (task: Task): boolean => !task.tasks && task.mode === 'skip' && !skipped.has(task);
    progress.isReordered = [file, ...descendantsOf(file)].some(
      (task) => (task.tasks && task.shuffle) || isFiltered(task),
    );
    enableContexts();
    if (!session.runner.sharesProcess || state.logLoaded || !importsLog(session.runner.path)) letImportsGo(session);
    else markLogLoaded();
    if (file.result?.state === 'fail' || file.mode === 'skip' || file.mode === 'todo') return close(file);
    for (const each of fileHolds() ? [file, ...descendantsOf(file)] : [])
      if (each.tasks) afterEachSetUp(each, () => session.afterSetUp());
    isWrapped = wrapAroundEach(file, session, tests);
    return fileHolds() || session.runner.reporter.present ? browser?.findPackages() : undefined;
  });

  hook('onBeforeTryTask', (task: Task) => {
    if (!localProcess && followsBeforeAll(task)) session.goOnUnlanded();
    if (isWrapped) return undefined;
    const { owner, end } = tests.begin(task);
    // This is called from the test's own async context. The hook that is added first runs last.
    enterContext({ test: owner });
    task.context?.onTestFinished(end, 0);
    return session.startTest(owner);
  });

  // This one comes also after a function that throws, and before any `afterEach`. Not every runner has its own.
  const restoreFinished = read(holder, 'onTaskFinished')
    ? () => {}
    : replace(holder as object, 'onTaskFinished', () => {});
  for (const name of ['onAfterTryTask', 'onTaskFinished'])
    hook(name, (task: Task) => session.leaveFunction(tryOf(task)));

  hook('onAfterRunSuite', (suite: Task, runner) => {
    progress.suite = suite.suite;
    if ('filepath' in suite) return close(suite as FileTask).then(() => sendAgain(runner, suite));
    return enterContext({ block: suite.suite ?? session });
  });

  afterAll(() => {
    if (!progress.file) throw vitestChanged("the file ran without the hooks of Vitest's runner class");
  });
}

/** An unhandled error of the imports waits until they are over, since a later one may load the log and claim it. */
function letImportsGo(session: Session): void {
  if (!fileHolds()) session.owner.charged.forEach(escalate);
}

/** The user's `aroundEach` hooks run outside the runner's own. In a file that has any, one more around them takes over. */
function wrapAroundEach(file: FileTask, session: Session, tests: Tests): boolean {
  const hooksOf = (suite: Task): unknown[] => TestRunner?.getSuiteHooks?.(suite)?.aroundEach ?? [];
  if (![file, ...descendantsOf(file)].some((task) => task.tasks && hooksOf(task).length > 0)) return false;

  hooksOf(file).unshift(async (run: () => Promise<void>, { task }: { task: Task }) => {
    const { owner, end } = tests.begin(task);
    // `onTestFailed` hooks run inside `aroundEach`, so a test that has some is judged before them.
    task.context?.onTestFinished(() => task.onFailed?.length && task.result?.state !== 'fail' && end(), 0);
    await session.startTest(owner);
    await runInContext({ test: owner }, run).finally(end);
  });
  return true;
}
