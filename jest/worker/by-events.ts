import { enableContexts, enterContext } from '../../src/owners/context.js';
import type { BlockTries } from '../../src/session/block-tries.js';
import type { Session } from '../../src/session/session.js';
import { type Block, declaredIn, type Handler, testsIn } from './circus.js';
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
  const followBlock = followerOfBlocks(session);
  return ({ name, test, hook, describeBlock }) => {
    if (describeBlock) followBlock(name, describeBlock);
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

/** From 30.5 on, `entireDescribe` tries a whole block again, right after it has finished. */
function followerOfBlocks(session: Session): (event: string, block: Block) => void {
  const tries = new Map<Block, BlockTries>();
  let isRetry = false;
  return (event, block) => {
    if (event === 'run_describe_start' && !isRetry) tries.set(block, session.startBlock());
    if (event === 'run_describe_finish') tries.get(block)?.end();
    isRetry = event === 'describe_retry';
    if (isRetry) tries.get(block)?.retry(testsIn(block));
  };
}
