import { Patches } from '../../platform/patch.js';
import { project, slash } from '../../platform/paths.js';
import { shared } from '../../platform/shared.js';
import { isObject } from '../../values/values.js';
import type { Follower, Loaded } from '../types.js';
import { hearOfInstances, type Instance, isAtWork, nameOf, renderedBy } from './internals.js';
import { noteOrigins } from './origins.js';

interface Apps {
  roots: WeakRef<Instance>[];
  known: WeakSet<Instance>;
  onRoot?: (() => void) | undefined;
}

const apps = shared('vue apps', (): Apps & { note: typeof note } => ({ roots: [], known: new WeakSet(), note }));

function note(instance: Instance | null): void {
  if (!apps.onRoot || !isObject(instance?.root)) return;
  const { type, root } = instance;
  const name = typeof type.__file === 'string' && nameOf(type);
  if (name) project.components[slash(type.__file as string)] = name;
  if (apps.known.has(root)) return;
  apps.known.add(root);
  apps.roots.push(new WeakRef(root));
  apps.onRoot();
}

/** Learns of the apps that are mounted from now on. */
export function followApps(loaded: Loaded): Follower {
  const patches = new Patches();
  apps.onRoot = () => noteOrigins(loaded, patches);
  hearOfInstances(apps.note);
  return {
    remove() {
      patches.restore();
      Object.assign(apps, { roots: [], known: new WeakSet(), onRoot: undefined });
    },
  };
}

/** The instance that a warning's trace starts with. `names` are those of that trace, from there out to the root. */
export function instanceAtWork(names: readonly string[]): Instance | undefined {
  for (const root of apps.roots.toReversed()) {
    let found = [root.deref() ?? []].flat();
    for (const [depth, name] of names.toReversed().entries()) {
      if (depth > 0) found = found.flatMap(renderedBy).flatMap(({ component }) => component ?? []);
      found = found.filter(({ type }) => (nameOf(type) ?? name) === name);
    }
    const instance = found.findLast(isAtWork);
    if (instance) return instance;
  }
  return undefined;
}
