import { escalate } from '../../src/channels/unhandled/uncaught.js';
import type { Owner } from '../../src/owners/owner.js';
import { fileHolds } from '../../src/owners/state.js';
import type { TestEnd } from '../../src/session/host.js';
import type { Session } from '../../src/session/session.js';
import { headline } from '../../src/text/inspect.js';
import { named } from '../../src/usage/named.js';
import { isError } from '../../src/values/errors.js';
import { read } from '../../src/values/values.js';
import { descendantsOf, type FileTask, fullName, suitesFrom, type Task, vitestChanged } from './internals.js';

const OWNER = Symbol.for('expect-faults.owner');

/** The try of this test that is running. */
export function tryOf(task: object): Owner | undefined {
  return read(task, OWNER) as Owner | undefined;
}

/** Starts and ends the tests of one file in the session, and turns what comes of that into Vitest's failures. */
export class Tests {
  readonly #session: Session;
  readonly #ended = new WeakSet<Task>();

  constructor(session: Session) {
    this.#session = session;
  }

  /** Makes the owner of one try, and the function that ends it. */
  begin(task: Task): { owner: Owner; end(): Promise<void> } {
    const session = this.#session;
    const blocks = suitesFrom(task.suite, session);
    const owner = session.createTest({
      name: fullName(task),
      identity: task,
      blocks,
      expectsFailure: task.fails === true,
    });
    Object.defineProperty(task, OWNER, { value: owner, configurable: true });
    // The errors of earlier tries stay on the task.
    const earlierErrors = task.result?.errors?.length ?? 0;

    function endOf(): TestEnd {
      const { state: now, pending, errors: all = [] } = task.result ?? {};
      const errors = all.slice(earlierErrors);
      return { status: pending || now === 'skip' ? 'skipped' : errors.length > 0 ? 'failed' : 'passed', errors };
    }
    const end = async (): Promise<void> => {
      const { errors, standing, kept } = await session.endTest(owner, endOf);
      this.#ended.add(task);
      const { status } = endOf();
      // Vitest drops the errors of a test that skipped itself, and the failure that `test.fails` expects.
      if (status === 'skipped') {
        const failsFile = fileHolds() || kept.length === 0;
        session.owner.problems.push(...standing, ...(failsFile ? errors : []));
        return failsFile ? undefined : kept.forEach(escalate);
      }
      if (task.fails && status === 'failed') kept.forEach(escalate);
      if (standing.length > 0 && task.result) task.result.state = 'fail';
      if (errors.length > 0) throw joined(errors);
    };
    return { owner, end };
  }

  async close(file: FileTask, skipped: string[]): Promise<void> {
    const tests = descendantsOf(file).filter(({ type }) => type === 'test');
    const wasRun = file.result?.state !== undefined && file.result.state !== 'run' && 'duration' in file.result;
    const failed = file.result?.state === 'fail';
    const { errors, kept } = await this.#session.close({ ranTests: wasRun, failed, skipped }, wasRun || !failed);
    if (!wasRun || !file.result) return kept.forEach(escalate);

    const isUnseen = tests.some((task) => task.result?.state === 'pass' && !this.#ended.has(task));
    const all = [...errors, ...(isUnseen ? [vitestChanged('a test ran without the hook for its start or end')] : [])];
    if (all.length === 0) return;
    file.result.state = 'fail';
    file.result.errors = [...(file.result.errors ?? []), ...all.map(plainError)];
  }
}

/** A hook can throw only once, so several errors are told in one. */
function joined(errors: unknown[]): unknown {
  const [first] = errors;
  if (errors.length === 1) return first;
  const error = named('Error', errors.map((each) => (isError(each) ? headline(each) : String(each))).join('\n\n'));
  error.stack = `${headline(error)}${
    String(read(first, 'stack'))
      .match(/\n +at .*/g)
      ?.join('') ?? ''
  }`;
  return error;
}

/** An error as it can travel to Vitest's main process. */
export function plainError(error: unknown): object {
  return { name: read(error, 'name'), message: String(read(error, 'message') ?? error), stack: read(error, 'stack') };
}
