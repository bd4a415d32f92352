import { expect } from 'vitest';
import { equalityOf } from '../src/patterns/equality.js';
import { localProcess, outerGlobal } from '../src/platform/node.js';
import { Session } from '../src/session/session.js';
import { isAssertionError, usageError } from '../src/usage/errors.js';
import { isVitestEcho, tapBrowser } from './browser.js';
import { followTests } from './hooks.js';
import { linkToReporter } from './link.js';
import { settingsMention } from './settings.js';
import { workerState } from './worker.js';

const SWITCHES = /dangerously-?ignore-?unhandled-?errors(?!["']?\s*[:=]\s*false)|onUnhandledError/i;

/** The session of the file that Vitest is running, which is opened by the first call. */
export function sessionOfFile(): Session {
  const worker = workerState();
  const path = worker?.filepath;
  const current = Session.current();
  if (current && (!path || current.runner.path === path)) return current;

  const file = worker?.current?.file.filepath === path ? worker?.current?.file : undefined;
  if (!worker || !path || file?.result) {
    throw usageError({
      context: "setup() from 'expect-faults/vitest'",
      problem: 'Its first call must come while Vitest loads a test file.',
      solution:
        'Call it in a file listed in setupFiles, or at the top of the test file. Later calls may then change the options.',
    });
  }
  const { root, isolate } = worker.config;
  const session = new Session({
    root,
    path,
    sharesProcess: isolate === false || outerGlobal !== globalThis,
    equality: () => equalityOf(expect),
    ownsListener: (listener) => String(listener).includes('catchError('),
    yieldsToListeners: true,
    isAssertion: isAssertionError,
    ...(!localProcess && { extraTap: tapBrowser, isEcho: isVitestEcho }),
    reporter: linkToReporter(worker, () => file ?? worker.current?.file),
    deferToSwitch({ extras: { release } }) {
      if (!release || !settingsMention(SWITCHES, root)) return false;
      release();
      return true;
    },
  });
  followTests(session, file);
  return session;
}
