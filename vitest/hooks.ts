import * as vitest from 'vitest';
import { enterContext, runInContext } from '../src/owners/context.js';
import type { Owner } from '../src/owners/owner.js';
import type { Session } from '../src/session/session.js';
import { headline } from '../src/text/inspect.js';
import { named } from '../src/usage/errors.js';
import { isError } from '../src/values/errors.js';
import { read } from '../src/values/values.js';
import { type FileTask, fullName, type Task } from './worker.js';

/** From Vitest 4.1 on. A hook that is added here sets up no fixtures, where `aroundEach` would run the automatic ones early. */
interface Collector {
  file?: FileTask;
  on(name: 'aroundEach', hook: (run: () => Promise<void>, context: { task: Task }) => Promise<void>): void;
  on(name: 'aroundAll', hook: (run: () => Promise<void>) => Promise<void>): void;
}

const OWNER = Symbol.for('expect-faults.owner');

/** The try of this test that is running. */
export function ownerOf(task: object): Owner | undefined {
  return read(task, OWNER) as Owner | undefined;
}

export function followTests(session: Session, loading: FileTask | undefined): void {
  function begin(task: Task): { owner: Owner; end(): Promise<void> } {
    const owner = session.createTest(fullName(task), task);
    Object.defineProperty(task, OWNER, { value: owner, configurable: true });
    // The errors of earlier tries stay on the task.
    const earlierErrors = task.result?.errors?.length ?? 0;
    async function end(): Promise<void> {
      const { state, pending, errors = [] } = task.result ?? {};
      const status = pending || state === 'skip' ? 'skipped' : errors.length > earlierErrors ? 'failed' : 'passed';
      throwAll(await session.endTest(owner, status));
    }
    return { owner, end };
  }
  const close = async (): Promise<void> => throwAll(await session.close());

  const collector = (read(read(vitest, 'TestRunner'), 'getCurrentSuite') as (() => Collector) | undefined)?.();
  if (collector && read(vitest, 'aroundEach')) {
    collector.on('aroundEach', async (run, { task }) => {
      const { owner, end } = begin(task);
      await session.startTest(owner);
      await runInContext({ test: owner }, run).finally(end);
    });
    collector.on('aroundAll', (run) => run().finally(close));
  } else {
    // The first hook of a test is called from the test's own async context, so the context set here stays with it.
    vitest.beforeEach(({ task, onTestFinished }) => {
      const { owner, end } = begin(task as Task);
      enterContext({ test: owner });
      onTestFinished(end);
      return session.startTest(owner);
    });
    vitest.afterAll(close);
  }

  // No hook runs for a file that fails at import or is skipped whole, and a failing `afterAll` skips the later ones.
  const file = loading ?? collector?.file;
  if (!file) return;
  onceAssigned(file, 'result', (result) => {
    if (read(result, 'state') === 'run') onceAssigned(result as object, 'duration', () => session.abandon());
    else session.abandon();
  });
}

function onceAssigned(target: object, key: string, listener: (value: unknown) => void): void {
  const initial = read(target, key);
  Object.defineProperty(target, key, {
    configurable: true,
    get: () => initial,
    set(value) {
      Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
      listener(value);
    },
  });
}

/** A hook can throw only once, so several errors are told in one. */
function throwAll(errors: unknown[]): void {
  const [first] = errors;
  if (errors.length === 1) throw first;
  if (errors.length === 0) return;
  throw named('Error', errors.map((error) => (isError(error) ? headline(error) : String(error))).join('\n\n'), {
    cause: first,
  });
}
