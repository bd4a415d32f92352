import { enableContexts, enterContext } from '../src/owners/context.js';
import type { Session } from '../src/session/session.js';
import { type Block, declaredIn, type Handler } from './circus.js';
import type { Tests } from './tests.js';

/** Follows the tests by the events of Jest 30, which need no hook and cover concurrent tests. */
export function followByEvents(
  session: Session,
  tests: Tests,
  root: Block,
  hasOwnContext: () => boolean,
  onStart: () => void,
): Handler {
  tests.expectEnd();
  return ({ name, test, hook }) => {
    if (name === 'run_start') declaredIn(root);
    if (name === 'run_start' && !hasOwnContext()) enableContexts();
    if (name === 'test_started' && test) {
      onStart();
      const owner = tests.create(test);
      // As the first handler, this is called from the test's own async context.
      if (!hasOwnContext()) enterContext({ test: owner });
      return session.startTest(owner);
    }
    if (name === 'hook_success' && hook?.type === 'beforeEach') session.afterSetUp();
    if (name === 'test_fn_success' || name === 'test_fn_failure') session.leaveFunction(tests.ownerOf(test));
    if (name === 'test_done' && test) return tests.end(test);
    if (name === 'run_finish') {
      onStart();
      return tests.close();
    }
    if (name === 'hook_start' && hook?.type.endsWith('All')) tests.block = hook.parent;
    return undefined;
  };
}
