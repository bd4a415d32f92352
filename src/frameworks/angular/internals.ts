import { sourceOf } from '../../platform/files.js';
import { dirname, inDependency, project, resolve } from '../../platform/paths.js';
import { shared } from '../../platform/shared.js';
import { isObject, kept, read } from '../../values/values.js';
import type { Follower, Loaded } from '../types.js';

// All that is used of Angular's private parts: its profiler tells of each component whose template or hook it runs.
// Should that stop, a fault has only what its stack and its message tell.

/** A component that has run. */
export interface Ran {
  name: string;
  /** That of its class, and that of its template. */
  file: string | undefined;
  template: string | undefined;
}

const MOST_TOLD = 20;

/** The latest last. */
const ran = shared('angular', () => ({ types: new Set<object>(), known: new WeakMap<object, Ran>() }));

function note(_event: unknown, instance: unknown): void {
  const type = read(instance, 'constructor');
  if (!isObject(type) || !Object.hasOwn(type, 'ɵcmp')) return;
  ran.types.delete(type);
  ran.types.add(type);
}

export function followComponents(): Follower {
  let followed: unknown;
  let stop: unknown;
  return {
    update() {
      const setProfiler = read(read(globalThis, 'ng'), 'ɵsetProfiler');
      if (typeof setProfiler !== 'function' || setProfiler === followed) return;
      followed = setProfiler;
      stop = setProfiler(note);
    },
    remove() {
      if (typeof stop === 'function') stop();
      ran.types.clear();
    },
  };
}

/** The components that have run most recently, the latest first. */
export function clueOf(_: readonly unknown[], loaded: Loaded): Ran[] | undefined {
  const types = [...ran.types].slice(-MOST_TOLD).reverse();
  return types.length > 0 ? types.map((type) => kept(ran.known, type, () => described(type, loaded))) : undefined;
}

/** The compiler notes a class's file. One that is compiled as the test runs is known by the module that exports it. */
function described(type: object, { exporterOf }: Loaded): Ran {
  const info = read(read(type, 'ɵcmp'), 'debugInfo');
  const noted = read(info, 'filePath');
  const path = typeof noted === 'string' ? resolve(project.root, noted) : exporterOf?.(type);
  const file = path && !inDependency(project.root, path) && sourceOf(path) ? path : undefined;
  const url = read(read(read(type, '__annotations__'), 0), 'templateUrl');
  const template = file && typeof url === 'string' && resolve(dirname(file), url);
  const name = String(read(info, 'className') ?? read(type, 'name'));
  return { name, file, template: template && sourceOf(template) ? template : file };
}
