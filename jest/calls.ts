import { shared } from '../src/platform/shared.js';
import type { ConfigOptions } from '../src/report/config-options.js';
import { during } from '../src/values/values.js';

// Any key of a config may be replaced after `withFaults`, by a spread or a flag, and Jest's final configs keep no key that
// Jest does not know. So each call also leaves its mark in a list that hardly a config has: a pattern that matches no file.

export interface Call extends ConfigOptions {
  hasProjects: boolean;
}

export interface Marked {
  unmockedModulePathPatterns?: readonly string[] | undefined;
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
  const last = { get, set() {}, enumerable: true, configurable: true };
  return { ...config, unmockedModulePathPatterns: Object.defineProperty(patterns, patterns.length, last) };
}

/** The call that a config was made by, whatever has become of its other keys. */
export function callOf({ unmockedModulePathPatterns }: Marked): Call | undefined {
  return unmockedModulePathPatterns?.map((pattern) => told.made.get(pattern)).findLast(Boolean);
}

/** Makes a config from one that may be an earlier call's. Reading that one for this is no use of it. */
export function takingOver<Config>(make: () => Config): Config {
  return during(told, 'calls', new Set<Call>(), make);
}

/**
 * The call that made the root config. One that had no `projects` may have got them later, or may be a project's. It is
 * known to be the root's only if every project is in sight, and none has its mark.
 */
export function rootAmong(projects: readonly unknown[], running: readonly Marked[]): Call | undefined {
  const inline = projects.filter((project) => typeof project !== 'string') as Marked[];
  const seesAll = inline.length === projects.length || running.length >= projects.length;
  const taken = [...inline, ...running].map(callOf);
  const calls = [...told.calls];
  if (projects.length === 0) return taken[0] ?? calls.at(-1);
  return calls.findLast(({ hasProjects }) => hasProjects) ?? calls.findLast((call) => seesAll && !taken.includes(call));
}
