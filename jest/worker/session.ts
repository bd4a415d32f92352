import { expect } from '@jest/globals';
import { tapNodeAssert } from '../../src/channels/helpers/node-assert.js';
import { exportersAmong, type LoadedModule, loadedPackages } from '../../src/platform/modules.js';
import { slash } from '../../src/platform/paths.js';
import { UNCLAIMED_VARIABLE } from '../../src/policy/policy.js';
import { Session } from '../../src/session/session.js';
import { usageError } from '../../src/usage/errors.js';
import { orUndefined, read } from '../../src/values/values.js';
import { promisedIn } from '../shared/settings.js';
import { tapAssertions } from './assertions.js';
import { followByEvents } from './by-events.js';
import { followByHooks } from './by-hooks.js';
import {
  blocksFrom,
  type CircusState,
  circusHandlers,
  circusState,
  rootIn,
  skippedIn,
  snapshotsIn,
  type Test,
} from './circus.js';
import { tapJestConsole } from './console.js';
import { linkToReporter } from './link.js';
import { onTeardown } from './teardown.js';
import { jestChanged, Tests } from './tests.js';

/** The session of the file that Jest is running, which is opened by the first call. */
export function sessionOfFile(): Session {
  const current = Session.current();
  return current?.runner.path ? current : openSession(circusState() as CircusState);
}

function openSession(circus: CircusState): Session {
  if (!Array.isArray(circus.unhandledErrors) || !Array.isArray(circus.rootDescribeBlock?.children))
    throw jestChanged('the state of jest-circus has another shape');
  if (circus.hasStarted) {
    throw usageError({
      context: "setup() from 'expect-faults/jest'",
      problem: 'Its first call comes after the tests have started.',
      solution: 'Call it in a setup file or at the top of the test file. Later calls may then change the options.',
    });
  }

  const { testPath = '' } = expect.getState();
  const root = rootIn(expect.getState());
  if (root === undefined) throw jestChanged('it no longer tells a test file its root folder');
  /** From Jest 30.5 on. */
  const identity = (): unknown => read(expect.getState(), 'currentTestIdentity');
  let currentIdentity: (() => object | undefined) | undefined;

  const session: Session = new Session({
    root,
    path: testPath,
    sharesProcess: true,
    isReordered: () => Boolean(circus.hasFocusedTests || circus.testNamePattern || circus.randomize),
    base: promisedIn(globalThis),
    override: process.env[UNCLAIMED_VARIABLE],
    expect,
    yieldsToListeners: false,
    // Jest fails the test by itself. Only `test.failing` has to be able to take the error for its expected failure.
    // It may not on a retry, where the error may be a leftover of the try before: Jest's context is the same for both.
    holdsUnhandled: ({ test }) => test?.expectsFailure === true && (test.identity as Test).invocations <= 1,
    // From 30.5 on, an error that comes from outside the running test fails the run, however that test is retried.
    failsRun: ({ test }) => currentIdentity !== undefined && currentIdentity() !== test?.identity,
    currentTest: () => tests.ownerOf(currentIdentity?.()),
    currentBlocks: () => blocksFrom(circus.hasStarted ? tests.block : circus.currentDescribeBlock),
    loadedPackage: loadedPackages(() => require, testPath),
    loadedFiles: () => Object.keys(require.cache).map(slash),
    exporterOf: exportersAmong(loadedModules),
    snapshots: () => snapshotsIn(expect.getState()),
    tap: tapJestConsole,
    tapAssertions: () => [tapAssertions(), tapNodeAssert()],
    reporter: linkToReporter(),
  });
  const tests: Tests = new Tests(session, circus);

  function hasOwnContext(): boolean {
    currentIdentity ??= identity() as typeof currentIdentity;
    return currentIdentity !== undefined;
  }
  // Jest 30 deletes the state's members as it tears the sandbox down.
  const { rootDescribeBlock } = circus;
  const onStart = onTeardown(session, () =>
    session.abandon({ abandoned: !circus.hasStarted, skipped: skippedIn(rootDescribeBlock) }),
  );
  const handlers = circusHandlers();
  // First in line, so that the errors are on the test before Jest reports it.
  if (handlers) handlers.unshift(followByEvents(session, tests, rootDescribeBlock, hasOwnContext, onStart));
  else followByHooks(session, tests, circus, onStart);
  return session;
}

/** A getter of a CommonJS module may do anything, so only its plain exports are looked at. */
function loadedModules(): LoadedModule[] {
  return Object.entries(require.cache).map(([path, each]) => {
    const fields = orUndefined(() => Object.values(Object.getOwnPropertyDescriptors(each?.exports))) ?? [];
    return { path: slash(path), exports: [each?.exports, ...fields.map(({ value }) => value)] };
  });
}
