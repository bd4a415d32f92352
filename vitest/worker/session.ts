import { tapNodeAssert } from '../../src/channels/helpers/node-assert.js';
import { currentContext } from '../../src/owners/context.js';
import { exportersAmong, loadedPackages } from '../../src/platform/modules.js';
import { localProcess, outerGlobal } from '../../src/platform/node.js';
import { decodeOptions } from '../../src/policy/encode.js';
import { UNCLAIMED_VARIABLE } from '../../src/policy/policy.js';
import { Session } from '../../src/session/session.js';
import { usageError } from '../../src/usage/errors.js';
import { OPTIONS_KEY, REPORTER_KEY, type RunSettings } from '../shared/settings.js';
import { tapAssertions } from './assertions.js';
import { browser, createRequire } from './environment.js';
import { followTests, type Progress } from './hooks.js';
import {
  expect,
  inject,
  loadedFiles,
  loadedModules,
  snapshotsTaken,
  suitesFrom,
  type Task,
  TestRunner,
  vitestChanged,
  workerState,
} from './internals.js';
import { linkToReporter } from './link.js';
import { settingsMention } from './search.js';
import { plainError } from './tests.js';

const SWITCHES = /dangerously-?ignore-?unhandled-?errors(?!["']?\s*[:=]\s*false)|onUnhandledError/i;
const ABOUT_SWITCHES =
  "If dangerouslyIgnoreUnhandledErrors or onUnhandledError should apply here, add the plugin from 'expect-faults/vitest/plugin'. Without it, a setup file cannot always learn of them.";

/** The session of the file that Vitest is running, which is opened by the first call. Benchmarks have none. */
export function sessionOfFile(): Session | undefined {
  const worker = workerState();
  const path = expect.getState().testPath;
  const current = Session.current();
  if (current && (!path || current.runner.path === path)) return current;
  if (worker?.config?.mode === 'benchmark') return undefined;

  const root = worker?.config?.root;
  if (!path || !root)
    throw vitestChanged(`it does not tell a setup file ${root ? 'which test file it is for' : 'its root folder'}`);
  if (worker.current?.file.filepath === path && worker.current.file.result?.state === 'run') {
    throw usageError({
      context: "setup() from 'expect-faults/vitest'",
      problem: 'Its first call must come while Vitest loads a test file.',
      solution:
        'Call it in a file listed in setupFiles, or at the top of the test file. Later calls may then change the options.',
    });
  }

  const settings = inject(REPORTER_KEY as never) as RunSettings | undefined;
  const options = inject(OPTIONS_KEY as never) as string | undefined;
  const progress: Progress = {};

  const session: Session = new Session({
    root,
    path,
    sharesProcess: worker.config?.isolate === false || outerGlobal !== globalThis,
    sharesModules: worker.config?.isolate === false,
    isReordered: () => progress.isReordered === true,
    base: options === undefined ? undefined : decodeOptions(options),
    override: settings?.unclaimed ?? localProcess?.env[UNCLAIMED_VARIABLE],
    expect,
    yieldsToListeners: true,
    // Vitest fails no test for such an error, and once it has one, the run is red whatever claims it later.
    holdsUnhandled: (owner) => owner.test !== undefined || !progress.file,
    hasSwitch: () => settings?.hasSwitch ?? settingsMention(SWITCHES, root),
    aboutUnhandled: settings ? undefined : ABOUT_SWITCHES,
    currentBlocks() {
      const running = (currentContext()?.block ?? progress.suite) as Task | undefined;
      return suitesFrom(progress.file ? running?.tasks && running : TestRunner?.getCurrentSuite?.().suite, session);
    },
    loadedPackage: loadedPackages(() => createRequire?.(path), path),
    loadedFiles,
    exporterOf: exportersAmong(loadedModules),
    snapshots: snapshotsTaken,
    tapAssertions: () => [tapAssertions(), tapNodeAssert()],
    ...browser?.traitsOfPage((error, title) => worker.rpc.onUnhandledError(plainError(error), title)),
    reporter: linkToReporter(settings, root, () => progress.file),
  });
  followTests(session, progress);
  return session;
}
