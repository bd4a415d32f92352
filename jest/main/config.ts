import { encodeOptions } from '../../src/policy/encode.js';
import type { SetupOptions } from '../../src/policy/types.js';
import { type ConfigOptions, joinReporterOptions, splitOptions } from '../../src/report/config-options.js';
import type { ReporterOptions } from '../../src/report/types.js';
import { checkValue, OBJECT } from '../../src/usage/input.js';
import { isThenable } from '../../src/values/values.js';
import { OPTIONS_KEY, UNCHOSEN_KEY, unmarked } from '../shared/settings.js';
import { type Attachable, attached, ownOptionsOf } from './attach.js';
import { marked, takingOver, told } from './calls.js';
import { builtFile, ownOptionsIn } from './own-files.js';
import { excuseOwnList, joinEveryRun } from './scheduler.js';

/**
 * The options of {@link withFaults}: those of `setup`, as far as they are plain data or RegExps, and the reporter's.
 *
 * @example
 * const options: WithFaultsOptions = { unclaimed: 'fail', html: 'faults.html' };
 */
export interface WithFaultsOptions extends SetupOptions, ReporterOptions {}

interface Config extends Attachable {
  projects?: readonly (string | Config)[];
  reporters?: readonly unknown[];
}

const CONTEXT = 'withFaults(config, options)';

/**
 * Gives a Jest config with the setup first and the reporter once. It serves each of the config's projects that does not
 * have a `withFaults` of its own. The config may be an object, a promise or a function, and comes back in that form.
 *
 * @example
 * // jest.config.mjs
 * export default withFaults({ testEnvironment: 'jsdom' }, { baseline: 'faults.baseline.json', html: 'faults.html' });
 */
export function withFaults<Given extends object>(config: Given, options: WithFaultsOptions = {}): Given {
  const split = splitOptions(
    options,
    CONTEXT,
    "setup() from 'expect-faults/jest', in a file listed in setupFilesAfterEnv",
  );
  joinEveryRun();
  function wrap(given: unknown): unknown {
    if (typeof given === 'function') return (...args: unknown[]) => wrap(given(...args));
    if (isThenable(given)) return given.then(wrap);
    checkValue(CONTEXT, 'The config', given, { ...OBJECT, wanted: 'an object, a promise or a function' });
    const isProject = !(given as Config).projects && [...told.calls].some(({ hasProjects }) => hasProjects);
    return takingOver(() => extended(given as Config, split, isProject));
  }
  return wrap(config) as Given;
}

/** `isProject` is set where Jest has read a root config with projects already. It takes no reporters from those. */
function extended(config: Config, { setup, reporter }: ConfigOptions, isProject: boolean): Config {
  const { projects = [], reporters = ['default'] } = config;
  const options = { ...ownOptionsOf(config), ...setup };
  const listed = ownEntriesIn(reporters);
  const ofProjects = projects.flatMap((project) =>
    typeof project === 'string' ? [] : ownEntriesIn(project.reporters),
  );
  // The entry of an earlier `withFaults` is overridden, and all others must agree.
  const earlier = listed.find((each) => each[OPTIONS_KEY]);
  const all = [...listed.filter((each) => each !== earlier), ...ofProjects, { ...earlier, ...reporter }];
  const joined = joinReporterOptions(all.map(unmarked), CONTEXT);

  const own = {
    ...marked(config, { setup: options, reporter: joined, hasProjects: projects.length > 0 }),
    ...attached(config, options),
    ...(projects.length > 0 && { projects: projects.map((project) => served(project, options)) }),
  };
  if (isProject) return own;

  if (!config.reporters) excuseOwnList();
  const marks = { [OPTIONS_KEY]: encodeOptions(options), [UNCHOSEN_KEY]: earlier?.[UNCHOSEN_KEY] ?? !config.reporters };
  const entry = [builtFile('reporter'), { ...joined, ...marks }];
  return { ...own, reporters: [...reporters.filter((each) => !ownOptionsIn(each)), entry] };
}

function served(given: string | Config, options: SetupOptions): string | Config {
  if (typeof given === 'string') return given;
  const { reporters: _, ...project } = given;
  return ownOptionsOf(project) ? project : { ...project, ...attached(project, options, true) };
}

function ownEntriesIn(reporters: readonly unknown[] = []): Record<string, unknown>[] {
  return reporters.map(ownOptionsIn).filter((options) => options !== undefined);
}
