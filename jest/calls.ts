import { shared } from '../src/platform/shared.js';
import { encodeOptions } from '../src/policy/encode.js';
import type { ConfigOptions } from '../src/report/config-options.js';
import { during, read } from '../src/values/values.js';
import type { Attachable } from './attach.js';
import { OPTIONS_KEY } from './promise.js';

// Jest's final configs keep nothing of a project's reporters, and of the root's keys only its reporters. So the reporter,
// which Jest makes in the same process, learns here of the calls of `withFaults` that the run is made from.

export interface Call extends ConfigOptions {
  hasProjects: boolean;
}

/** The calls whose config was read, and the one among them that made the root config. */
export const told = shared('jest config', (): { calls: Set<Call>; root?: Call | undefined } => ({ calls: new Set() }));

/** Notes a call once a part of its config is read. A config that is made and never used has no say in the run. */
export function noteOnUse(call: Call, holder: object, key: PropertyKey): void {
  let value = read(holder, key);
  Object.defineProperty(holder, key, {
    get() {
      told.calls.add(call);
      return value;
    },
    set(next) {
      value = next;
    },
  });
}

/** Makes a config from one that may be an earlier call's. Reading that one for this is no use of it. */
export function takingOver<Config>(make: () => Config): Config {
  return during(told, 'calls', new Set<Call>(), make);
}

/**
 * The call that made the root config. One that had no `projects` may have got them later, or may be a project's. It is
 * known to be the root's only if every project is in sight, and none has its options.
 */
export function rootAmong(projects: readonly unknown[], running: readonly Attachable[]): Call | undefined {
  const inline = projects.filter((project) => typeof project !== 'string') as Attachable[];
  const seesAll = inline.length === projects.length || running.length >= projects.length;
  const taken = [...inline, ...running].map(({ globals }) => read(globals, OPTIONS_KEY));
  const calls = [...told.calls];
  if (projects.length === 0) return calls.at(-1);
  return (
    calls.findLast(({ hasProjects }) => hasProjects) ??
    calls.findLast(({ setup }) => seesAll && !taken.includes(encodeOptions(setup)))
  );
}
