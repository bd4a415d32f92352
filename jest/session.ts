import { expect, jest } from '@jest/globals';
import type { Owner } from '../src/owners/owner.js';
import { state } from '../src/owners/state.js';
import { equalityOf } from '../src/patterns/equality.js';
import { realClock } from '../src/platform/clock.js';
import { outerGlobal } from '../src/platform/node.js';
import { Session } from '../src/session/session.js';
import { isAssertionError, usageError } from '../src/usage/errors.js';
import { read } from '../src/values/values.js';
import { followByEvents } from './by-events.js';
import { followByHooks } from './by-hooks.js';
import { circusHandlers, circusState, type Handler } from './circus.js';
import { linkToReporter } from './link.js';

export function openSession(): Session {
  const circus = circusState();
  const context = "setup() from 'expect-faults/jest'";
  if (!circus) {
    const solution = 'List the file in setupFilesAfterEnv, not setupFiles, and use the default testRunner.';
    throw usageError({ context, problem: "Jest's test runner, jest-circus, is not there.", solution });
  }
  if (circus.hasStarted) {
    const solution = 'Call it in a setup file or at the top of the test file. Later calls may then change the options.';
    throw usageError({ context, problem: 'Its first call comes after the tests have started.', solution });
  }

  const { testPath = '' } = expect.getState();
  const owners = new WeakMap<object, Owner>();
  let identity: (() => object | undefined) | undefined;
  const session = new Session({
    root: String(read(read(expect.getState(), 'snapshotState'), '_rootDir') ?? process.cwd()),
    path: testPath,
    sharesProcess: true,
    equality: () => equalityOf(expect),
    ownsListener: (listener) => String(listener).includes('dispatchSync'),
    yieldsToListeners: false,
    isAssertion: isAssertionError,
    currentTest() {
      const test = identity?.();
      return test && owners.get(test);
    },
    aroundPrint: withoutOrigin,
    reporter: linkToReporter(),
  });

  const onStart = abandonIfNeverStarted(session);
  const handlers = circusHandlers();
  let follow: Handler | undefined;
  // First in line, so that the errors are on the test before Jest reports it.
  handlers?.unshift((event) => {
    if (event.name !== 'run_start') return follow?.(event);
    identity = read(expect.getState(), 'currentTestIdentity') as typeof identity;
    if (!identity) return followByHooks(session, circus, onStart);
    onStart();
    follow = followByEvents(session, circus, owners);
  });
  if (!handlers) followByHooks(session, circus, onStart);
  return session;
}

/** Jest adds its caller's stack and code to all console output, which here would point into this library. */
function withoutOrigin(print: () => void): void {
  const limit = outerGlobal.Error.stackTraceLimit;
  outerGlobal.Error.stackTraceLimit = 0;
  try {
    print();
  } finally {
    outerGlobal.Error.stackTraceLimit = limit;
  }
}

/**
 * No hook or event tells of a file that throws at import, nor in Jest 29 of one whose tests are all skipped. So the
 * sandbox is watched until the function that this gives is called.
 */
function abandonIfNeverStarted(session: Session): () => void {
  const { setImmediate, setTimeout } = realClock();
  const { stderr } = outerGlobal.process;
  let watching = true;
  let timer: NodeJS.Timeout | undefined;

  function check(): void {
    if (!watching || !session.owner.running) return;
    if (!jest.isEnvironmentTornDown()) {
      timer = setTimeout(check, 5).unref();
      return;
    }
    // The console of a finished file fails the run when it is used.
    state().print = (_level, text) => stderr.write(`${text}\n`);
    session.abandon();
  }

  setImmediate(check);
  return () => {
    watching = false;
    outerGlobal.clearTimeout(timer);
  };
}
