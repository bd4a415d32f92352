import { enableContexts, enterContext, runInContext } from '../../src/owners/context.js';
import type { Session } from '../../src/session/session.js';
import { realClock } from '../../src/time/clock.js';
import { type Block, type CircusState, declaredIn, type Hook, type Test, type TestFn } from './circus.js';
import type { Tests } from './tests.js';

/** The hooks below must not be cut short by a small `testTimeout`. */
const HOOK_TIMEOUT_MS = 60_000;

/** Follows the tests in Jest 29, which has no events for a setup file: hooks of the root block start and end each. */
export function followByHooks(session: Session, tests: Tests, circus: CircusState, onStart: () => void): void {
  const root = circus.rootDescribeBlock;
  const hook = (type: Hook['type'], fn: () => unknown): Hook => ({
    type,
    fn,
    parent: root,
    asyncError: new Error(),
    seenDone: false,
    timeout: HOOK_TIMEOUT_MS,
  });
  let current: Test | undefined;

  function start(): Promise<void> | undefined {
    current = circus.currentlyRunningTest ?? undefined;
    return current && session.startTest(tests.create(current));
  }

  function end(): Promise<void> | undefined {
    const test = current;
    session.leaveFunction(tests.ownerOf(test));
    current = undefined;
    return test && tests.end(test);
  }

  function followAll(block: Block): void {
    const enterTest = (): void => enterContext({ test: tests.ownerOf(current) });
    const enterBlock = (): unknown => Object.assign(tests, { block });
    function enterAfterSetUp(): void {
      enterTest();
      session.afterSetUp();
    }
    function leaveFunction(): void {
      enterTest();
      session.leaveFunction(tests.ownerOf(current));
    }
    const actions = {
      beforeAll: enterBlock,
      beforeEach: enterAfterSetUp,
      afterEach: leaveFunction,
      afterAll: enterBlock,
    };
    for (const each of block.hooks) beforeCall(each, actions[each.type]);
    for (const child of block.children) {
      if (child.type === 'describeBlock') followAll(child);
      else if (child.concurrent) child.fn = selfContained(session, tests, child);
      else beforeCall(child, enterAfterSetUp);
    }
  }

  root.hooks.unshift(
    hook('beforeAll', () => {
      onStart();
      tests.expectEnd();
      enableContexts();
      declaredIn(root);
      followAll(root);
      root.hooks.unshift(hook('beforeEach', start));
      root.hooks.push(hook('afterEach', end));
    }),
  );
  // Jest lists the `afterAll` hooks before any hook runs, so this one has to stay last as the user's are added.
  const last = hook('afterAll', () => tests.close());
  root.hooks.push(last);
  const { push } = root.hooks;
  Object.defineProperty(root.hooks, 'push', {
    value(this: Hook[], ...hooks: Hook[]) {
      return push.call(this, ...hooks, ...this.splice(this.indexOf(last), 1));
    },
  });
}

/** Jest reads `fn` just before it calls it. A getter can act then, and unlike a wrapper leaves no frame on the stack. */
function beforeCall(holder: { fn: TestFn }, action: () => unknown): void {
  let { fn } = holder;
  Object.defineProperty(holder, 'fn', {
    get() {
      action();
      return fn;
    },
    set(next: TestFn) {
      fn = next;
    },
  });
}

/** No hook runs for a concurrent test, so its function starts and ends it. */
function selfContained(session: Session, tests: Tests, test: Test): TestFn {
  const { fn } = test;
  async function end(thrown: unknown[]): Promise<void> {
    const { errors: found = [], kept = [] } = (await tests.judge(test, thrown)) ?? {};
    const errors = [...thrown, ...found];
    // Jest skips a function whose test has errors already, so several are all reported that way.
    if (errors.length > 1 && !test.failing) test.errors.push(...errors);
    else if (errors.length > 0) {
      if (thrown.length > 0 && kept.length > 0) test.errors.push(...found);
      throw errors[0];
    }
  }
  return () => {
    const owner = tests.create(test);
    session.startTest(owner, false);
    // Called by a promise, it has no frame of this library below it.
    return runInContext({ test: owner }, () => realClock.Promise.resolve().then(fn)).then(
      () => end([]),
      (error) => end([error]),
    );
  };
}
