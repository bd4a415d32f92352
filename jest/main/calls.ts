import { shared } from '../../src/platform/shared.js';
import { encodeOptions } from '../../src/policy/encode.js';
import type { ConfigOptions } from '../../src/report/config-options.js';
import { during, read } from '../../src/values/values.js';
import { INHERITED_KEY, OPTIONS_KEY } from '../shared/settings.js';

// Any key of a config may be replaced after `withFaults`, by a spread or a flag, and Jest's final configs keep no key that
// Jest does not know. So each call also leaves its mark in a list that hardly a config has: a pattern that matches no file.

export interface Call extends ConfigOptions {
  hasProjects: boolean;
}

export interface Marked {
  unmockedModulePathPatterns?: readonly string[] | undefined;
  globals?: object | undefined;
}

/** All calls by their marks, those whose config was read, and the one among them that made the root config. */
export const told = shared(
  'jest config',
  (): { made: Map<string, Call>; calls: Set<Call>; root?: Call | undefined } => ({
    made: new Map(),
    calls: new Set(),
  }),
);

/** Gives a config the mark of this call. A config that is made and never read has no say in the run. */
export function marked<Config extends Marked>(config: Config, call: Call): Config {
  const mark = `expect-faults-call-${told.made.size}`;
  told.made.set(mark, call);
  const patterns = config.unmockedModulePathPatterns?.filter((pattern) => !told.made.has(pattern)) ?? [];
  function get(): string {
    told.calls.add(call);
    return mark;
  }
  const place = patterns.length;
  const set = (value: string): unknown => Object.defineProperty(patterns, place, { value, writable: true });
  Object.defineProperty(patterns, place, { get, set, enumerable: true, configurable: true });
  return { ...config, unmockedModulePathPatterns: patterns };
}

/** The calls that a config was made by, whatever has become of its other keys. Merged configs have several. */
export function callsOf({ unmockedModulePathPatterns = [] }: Marked): Call[] {
  return unmockedModulePathPatterns.flatMap((pattern) => told.made.get(pattern) ?? []);
}

/** Makes a config from one that may be an earlier call's. Reading that one for this is no use of it. */
export function takingOver<Config>(make: () => Config): Config {
  return during(told, 'calls', new Set<Call>(), make);
}

/**
 * The call that made the root config. One that had no `projects` may have got them later, or may be a project's. It is
 * known to be the root's only if every project is in sight, and none has its mark or, for want of any mark, its options.
 */
export function rootAmong(projects: readonly unknown[], running: readonly Marked[]): Call | undefined {
  const calls = [...told.calls];
  if (projects.length === 0) return running.flatMap(callsOf).at(-1) ?? calls.at(-1);
  const inSight = projects.some((project) => typeof project === 'string') ? running : (projects as Marked[]);
  const taken = new Set(inSight.flatMap(callsOf));
  const isFree = (call: Call): boolean => inSight.length >= projects.length && !taken.has(call);
  for (const { globals } of inSight.filter((project) => callsOf(project).length === 0)) {
    const own = calls.findLast((call) => isFree(call) && encodeOptions(call.setup) === read(globals, OPTIONS_KEY));
    if (own && !read(globals, INHERITED_KEY)) taken.add(own);
  }
  return calls.findLast(({ hasProjects }) => hasProjects) ?? calls.findLast(isFree);
}
