import type { Owner } from '../src/owners/owner.js';
import type { Session } from '../src/session/session.js';
import { type CircusState, failTest, fullName, type Handler, type Test } from './circus.js';

/** Follows the tests by Jest's own events, which need no hook and cover concurrent tests. */
export function followByEvents(session: Session, circus: CircusState, owners: WeakMap<object, Owner>): Handler {
  function start(test: Test): Promise<void> {
    const owner = session.createTest(fullName(test), test);
    owners.set(test, owner);
    return session.startTest(owner);
  }

  async function end(test: Test): Promise<void> {
    const owner = owners.get(test);
    if (owner) failTest(test, await session.endTest(owner, test.errors.length > 0 ? 'failed' : 'passed'));
  }

  async function close(): Promise<void> {
    circus.unhandledErrors.push(...(await session.close()));
  }

  return ({ name, test }) => {
    if (name === 'test_started' && test) return start(test);
    if (name === 'test_done' && test) return end(test);
    return name === 'run_finish' ? close() : undefined;
  };
}
