import { dirname, resolve, slash } from '../src/platform/paths.js';
import { encodeOptions } from '../src/policy/encode.js';
import { policyOf } from '../src/policy/options.js';
import { isStrict } from '../src/policy/policy.js';
import type { SetupOptions } from '../src/policy/types.js';
import { type ConfigOptions, joinReporterOptions, splitOptions } from '../src/report/config-options.js';
import type { ReporterOptions } from '../src/report/types.js';
import { resolveTrace } from '../src/stacks/site.js';
import { captureTrace } from '../src/stacks/trace.js';
import { explain } from '../src/text/explain.js';
import { usageError } from '../src/usage/errors.js';
import { checkValue, OBJECT } from '../src/usage/input.js';
import { isThenable } from '../src/values/values.js';
import { type Attachable, attached, builtFile, told } from './attach.js';
import { OPTIONS_KEY, promisedIn } from './promise.js';

/**
 * The options of {@link withFaults}: those of `setup`, as far as they are plain data or RegExps, and the reporter's.
 *
 * @example
 * const options: WithFaultsOptions = { unclaimed: 'fail', html: 'faults.html' };
 */
export interface WithFaultsOptions extends SetupOptions, ReporterOptions {}

interface Config extends Attachable {
  rootDir?: string;
  projects?: readonly (string | Config)[];
  reporters?: readonly unknown[];
}

const CONTEXT = 'withFaults(config, options)';
const REPORTER = /(^|\/)expect-faults\/(dist\/\w+\/)?jest\/reporter(\.js)?$/;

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
  const files = resolveTrace(captureTrace(withFaults)).frames.map(({ file }) => file);
  const folder = dirname(
    files.find((file) => /\/jest\.config\.\w+$/.test(file)) ?? files[0] ?? `${slash(process.cwd())}/`,
  );
  function wrap(given: unknown): unknown {
    if (typeof given === 'function') return (...args: unknown[]) => wrap(given(...args));
    if (isThenable(given)) return given.then(wrap);
    checkValue(CONTEXT, 'The config', given, { ...OBJECT, wanted: 'an object, a promise or a function' });
    return extended(given as Config, split, folder);
  }
  return wrap(config) as Given;
}

function extended(config: Config, { setup, reporter }: ConfigOptions, folder: string): Config {
  const { projects = [], reporters = ['default'] } = config;
  // Projects share the baseline, whatever their own root.
  const baseline =
    setup.baseline && projects.length > 0
      ? resolve(resolve(folder, config.rootDir ?? '.'), setup.baseline)
      : setup.baseline;
  const options = { ...promisedIn(config.globals), ...setup, ...(baseline && { baseline }) };
  const inline = projects.filter((project) => typeof project !== 'string');
  const all = [reporters, ...inline.map((project) => project.reporters ?? [])]
    .flat()
    .flatMap((entry) => ownOptionsIn(entry) ?? []);
  const joined = joinReporterOptions([...all, reporter], CONTEXT);
  const own = { ...config, ...attached(config, options) };
  // Jest reads the configs of projects after the root's, and takes no reporters from them.
  if (told.root?.hasPaths && projects.length === 0) return own;

  told.root = { setup: options, reporter: joined, hasPaths: inline.length < projects.length };
  if (projects.length > 0)
    own.projects = projects.map((project) => (typeof project === 'string' ? project : served(project, options)));
  checkReporterFlag(isStrict(policyOf(options)), told.root.hasPaths);
  const entry = [builtFile('reporter'), { ...joined, [OPTIONS_KEY]: encodeOptions(options) }];
  return { ...own, reporters: [...reporters.filter((each) => !ownOptionsIn(each)), entry] };
}

function served({ reporters: _, ...project }: Config, options: SetupOptions): Config {
  return promisedIn(project.globals) ? project : { ...project, ...attached(project, options) };
}

function ownOptionsIn(entry: unknown): ReporterOptions | undefined {
  const [name, options = {}] = Array.isArray(entry) ? entry : [entry];
  return name === builtFile('reporter') || REPORTER.test(slash(String(name))) ? options : undefined;
}

let hasWarned = false;

/** `--reporters` replaces the config's list. */
function checkReporterFlag(canFail: boolean, hasPaths: boolean): void {
  const words = process.argv.flatMap((arg) => arg.split('='));
  if (!words.includes('--reporters') || words.some((word) => REPORTER.test(slash(word)))) return;
  const solution = 'Add --reporters=expect-faults/jest/reporter, which takes the options of withFaults.';
  const problem = '--reporters has taken the reporter of expect-faults out of this run';
  const other = words.find((word) => /^--(globals|setup-?files-?after-?env)$/i.test(word));
  if (canFail && (hasPaths || other))
    throw usageError({
      problem: `${problem}, and ${other ? `under ${other} the files` : 'the projects that are named by a path'} would go unwatched.`,
      solution,
    });
  if (!hasWarned)
    process.stderr.write(`${explain({ problem: `${problem}, so there is no summary and no report.`, solution })}\n`);
  hasWarned = true;
}
