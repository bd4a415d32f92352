import { createRequire } from 'node:module';
import { outerGlobal } from '../../src/platform/node.js';
import { type Method, Patches } from '../../src/platform/patch.js';
import { shared } from '../../src/platform/shared.js';
import { runnerChanged } from '../../src/session/refusals.js';
import { orUndefined, read } from '../../src/values/values.js';
import { promisedIn } from '../shared/settings.js';
import { type Attachable, attached, ownOptionsOf } from './attach.js';
import { rootAmong, told } from './calls.js';
import { builtFile, ownOptionsIn } from './own-files.js';
import type { GlobalConfig, Test } from './reporter-api.js';
import { isUnchosen, tidied } from './reporter-list.js';

// All that is known of Jest's main process beyond its documented API. A config has no way to add a reporter to whichever
// list a run ends up with. Jest's scheduler, which makes the reporters, is the one place that sees that list.

interface Scheduler {
  _globalConfig: GlobalConfig;
  _addCustomReporter(path: string, options: unknown): Promise<void>;
}

interface Core {
  createTestScheduler(config: object, context: object): Promise<Scheduler>;
}

const CORE = /@jest[\\/]core[\\/]build[\\/]index\.js$/;
const MISPLACED = /"reporters"\S* (is not supported in an individual project|with value)/;

const jest = shared('jest scheduler', () => ({ followed: new WeakSet<Core>(), unasked: 0, quiet: new Patches() }));

/** The Jest that is reading the config, or else the one that a tool may hand it to. */
function coresOfProcess(): Core[] {
  const own = createRequire(`${process.cwd()}/`);
  const loaded = Object.keys(own.cache).filter((path) => CORE.test(path));
  if (loaded.length > 0) return loaded.map((path) => own.cache[path]?.exports);
  return orUndefined(() => [createRequire(own.resolve('jest'))('@jest/core')]) ?? [];
}

/** From here on the reporter is part of each run that has a config of `withFaults`, beside those that Jest would have had. */
export function joinEveryRun(): void {
  for (const core of outerGlobal === globalThis ? coresOfProcess() : []) {
    if (jest.followed.has(core)) continue;
    jest.followed.add(core);
    // This takes a few microtasks, and Jest has its files to find first.
    void follow(core);
  }
}

async function follow(core: Core): Promise<void> {
  const sample = await core.createTestScheduler?.({ reporters: [] }, {});
  const needed = ['_globalConfig', '_setupReporters', '_addCustomReporter', 'scheduleTests'];
  const missing = needed.find((key) => !read(sample, key));
  if (missing) throw runnerChanged('Jest', `its scheduler has no ${missing}`, [process.argv[1], `${process.cwd()}/`]);
  const patches = new Patches();
  patches.wrap(Object.getPrototypeOf(sample), '_setupReporters', leavingTheChoice);
  patches.wrap(Object.getPrototypeOf(sample), 'scheduleTests', withOwnReporter);
}

/** Jest chooses a reporter by its surroundings, but only where it has no list. */
function leavingTheChoice(setUpReporters: Method): Method {
  return async function (...args) {
    const scheduler = this as Scheduler;
    const config = scheduler._globalConfig;
    const list = config.reporters && tidied(config.reporters);
    const leavesChoice = isUnchosen(list?.[0], list?.[1]) && list?.length === 2;
    scheduler._globalConfig = Object.freeze({ ...config, reporters: leavesChoice ? undefined : list });
    await setUpReporters.apply(this, args);
    scheduler._globalConfig = config;
    if (leavesChoice) await scheduler._addCustomReporter(builtFile('reporter'), ownOptionsIn(list[1]));
  };
}

function withOwnReporter(scheduleTests: Method): Method {
  return async function (...args) {
    const scheduler = this as Scheduler;
    const { reporters = [], projects = [], collectTests, watch, watchAll } = scheduler._globalConfig;
    const contexts = new Set((args[0] as Test[]).map(({ context }) => context));
    for (const context of contexts) context.config = withOwnOptions(context.config);
    const running = [...contexts].map(({ config }) => config);
    jest.quiet.restore();
    told.root = rootAmong(projects, running);
    const isWanted = told.root !== undefined || running.some(({ globals }) => promisedIn(globals));
    if (isWanted && !collectTests && !reporters.some(ownOptionsIn))
      await scheduler._addCustomReporter(builtFile('reporter'), {});
    try {
      return await scheduleTests.apply(this, args);
    } finally {
      // A tool may go on to a run with another config.
      if (!watch && !watchAll) told.calls.clear();
    }
  };
}

/** Gives a project its options back where its `globals` were replaced or merged. Those may be another project's too, so they are copied. */
function withOwnOptions(project: Attachable): Attachable {
  const options = ownOptionsOf(project);
  return options ? Object.freeze({ ...project, ...attached(project, options) }) : project;
}

/**
 * Jest warns of `reporters` in a project's config, and nothing tells a config whether it is a project's. So for each list
 * that the user has not written, one such warning is left out.
 */
export function excuseOwnList(): void {
  jest.unasked++;
  jest.quiet.wrap(console, 'warn', (warn) => (...args) => {
    const isOurs = typeof args[0] === 'string' && MISPLACED.test(args[0]) && jest.unasked-- > 0;
    return isOurs ? undefined : warn.apply(console, args);
  });
}
