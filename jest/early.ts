import { policyOf } from '../src/policy/options.js';
import { UNCLAIMED_VARIABLE } from '../src/policy/policy.js';
import { Session } from '../src/session/session.js';
import { promisedIn } from './shared/settings.js';
import { tapJestConsole } from './worker/console.js';
import { linkToReporter } from './worker/link.js';
import { onTeardown } from './worker/teardown.js';

// The first of a project's `setupFiles`. They run before Jest can tell which test file they are for, so this session has no
// path and judges nothing. It records, and the file's own session takes over what it has.

const { holds, notices, streams, wrappers, echo, oncePer, limit } = policyOf(promisedIn(globalThis) ?? {}, {
  override: process.env[UNCLAIMED_VARIABLE],
});

const session = new Session({
  root: process.cwd(),
  path: '',
  sharesProcess: true,
  base: { notices, streams, wrappers, echo, oncePer, ...(holds && { unclaimed: 'fail', limit }) },
  yieldsToListeners: false,
  holdsUnhandled: () => false,
  currentBlocks: () => [],
  loadedFiles: () => [],
  snapshots: () => 0,
  tap: tapJestConsole,
  reporter: linkToReporter(),
});
session.start();
onTeardown(session, () => session.abandon());
