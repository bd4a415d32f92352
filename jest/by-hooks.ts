import { runInContext } from '../src/owners/context.js';
import type { Owner } from '../src/owners/owner.js';
import type { Session } from '../src/session/session.js';
import { type Block, type CircusState, failTest, fullName, type Hook, type Test, type TestFn } from './circus.js';

/** The hooks below must not be cut short by a small `testTimeout`. */
const HOOK_TIMEOUT_MS = 60_000;

/**
 * Follows the tests in a Jest that has no events for a setup file, or no async context of its own: hooks of the root
 * block start and end each test, and every function of the user's is wrapped to run in its test's context.
 */
export function followByHooks(session: Session, circus: CircusState, onStart: () => void): void {
  const root = circus.rootDescribeBlock;
  const hook = (type: Hook['type'], fn: () => unknown): Hook => ({
    type,
    fn,
    parent: root,
    asyncError: new Error(),
    seenDone: false,
    timeout: HOOK_TIMEOUT_MS,
  });
  let current: { test: Test; owner: Owner } | undefined;

  async function start(): Promise<void> {
    const test = circus.currentlyRunningTest;
    if (!test || test.concurrent) return;
    current = { test, owner: session.createTest(fullName(test), test) };
    await session.startTest(current.owner);
  }

  async function end(): Promise<void> {
    if (!current) return;
    const { test, owner } = current;
    current = undefined;
    failTest(test, await session.endTest(owner, test.errors.length > 0 ? 'failed' : 'passed'));
  }

  async function close(): Promise<void> {
    circus.unhandledErrors.push(...(await session.close()));
  }

  // A Proxy keeps the function's length and kind, by which Jest tells a `done` callback or a generator.
  const inContext = (fn: TestFn): TestFn =>
    new Proxy(fn, {
      apply: (target, self, args) => runInContext({ test: current?.owner }, () => Reflect.apply(target, self, args)),
    });

  function wrapAll(block: Block): void {
    for (const each of block.hooks) if (each.type.endsWith('Each')) each.fn = inContext(each.fn);
    for (const child of block.children) {
      if (child.type === 'describeBlock') wrapAll(child);
      else child.fn = child.concurrent && child.fn.length === 0 ? selfContained(session, child) : inContext(child.fn);
    }
  }

  root.hooks.unshift(
    hook('beforeAll', () => {
      onStart();
      wrapAll(root);
      root.hooks.unshift(hook('beforeEach', start));
      root.hooks.push(hook('afterEach', end));
    }),
  );
  // Jest lists the `afterAll` hooks before any hook runs, so this one has to stay last as the user's are added.
  const last = hook('afterAll', close);
  root.hooks.push(last);
  const { push } = root.hooks;
  Object.defineProperty(root.hooks, 'push', {
    value(this: Hook[], ...hooks: Hook[]) {
      return push.call(this, ...hooks, ...this.splice(this.indexOf(last), 1));
    },
  });
}

/** No hook runs for a concurrent test, so its function starts and ends it. */
function selfContained(session: Session, test: Test): TestFn {
  const { fn } = test;
  return async function () {
    const owner = session.createTest(fullName(test), test);
    await session.startTest(owner);
    const own: unknown[] = [];
    try {
      await runInContext({ test: owner }, () => fn.call(this));
    } catch (error) {
      own.push(error);
    }
    const errors = [...own, ...(await session.endTest(owner, own.length > 0 ? 'failed' : 'passed'))];
    // Jest skips a function whose test has errors already, so several are all reported that way.
    if (errors.length > 1 && !test.failing) test.errors.push(...errors);
    else if (errors.length > 0) throw errors[0];
  };
}
