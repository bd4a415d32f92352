import { isObject, read } from '../../values/values.js';

// The private parts of Vue that lead to its instances. Should they move, a warning has its component's name and no file.

export interface VNode {
  type: unknown;
  key: unknown;
  props: Record<string, unknown> | null;
  children: unknown;
  component: Instance | null;
  suspense: { pendingBranch: VNode | null; activeBranch: VNode | null } | null;
  /** The instance whose template, render function or slot was running when it was made. */
  ctx?: Instance | null;
}

export interface Instance {
  type: { __file?: string; __asyncLoader?: unknown; name?: string; components?: object };
  root: Instance;
  vnode: VNode;
  subTree: VNode | null;
  attrs: Record<string, unknown>;
  appContext: { components: object };
  devtoolsRawSetupState?: object;
  /** Vue 3.5 has the first, and 3.4 the second. */
  effect: { flags?: number; _runnings?: number } | null;
  asyncDep: unknown;
}

/** Each copy of Vue tells the functions in this list of the instance whose setup or hook it is about to run. */
const SETTERS = '__VUE_INSTANCE_SETTERS__';
const RUNNING = 2;

/** A listener stays in the list: Jest warns of any use of a global's value once it has left the file. */
export function hearOfInstances(listener: (instance: Instance | null) => void): void {
  if (!(SETTERS in globalThis))
    Object.defineProperty(globalThis, SETTERS, { value: [], writable: true, configurable: true });
  const setters: unknown[] = Reflect.get(globalThis, SETTERS);
  if (!setters.includes(listener)) setters.push(listener);
}

/** Whether Vue is setting it up, rendering it or patching what it has rendered. */
export function isAtWork({ effect, asyncDep }: Instance): boolean {
  return effect ? Boolean((effect.flags ?? 0) & RUNNING || effect._runnings) : !asyncDep;
}

export function childrenOf({ children, suspense }: VNode): VNode[] {
  const all: unknown[] = suspense
    ? [suspense.activeBranch, suspense.pendingBranch]
    : Array.isArray(children)
      ? children
      : [];
  return all.filter((child): child is VNode => isObject(child) && child.__v_isVNode === true);
}

/** What an instance has rendered, down to its child components. */
export function renderedBy({ subTree }: Instance): VNode[] {
  const all = subTree ? [subTree] : [];
  for (const vnode of all) for (const child of childrenOf(vnode)) all.push(child);
  return all;
}

/** What Vue calls a component, but for one that only its parent's `components` name. */
export function nameOf(type: unknown): string | undefined {
  const file = /([^/\\]+)\.\w+$/.exec(String(read(type, '__file')))?.[1];
  const name = [
    typeof type === 'function' && read(type, 'displayName'),
    read(type, 'name'),
    read(type, '__name'),
    file,
  ].find(Boolean);
  return typeof name === 'string' ? classified(name) : undefined;
}

export function classified(name: string): string {
  return name.replace(/(?:^|[-_])\w/g, (start) => start.toUpperCase()).replace(/[-_]/g, '');
}

/** The names under which the template of an instance can use a component. */
export function tagNamesOf(type: unknown, user: Instance): string[] {
  const registries = [user.devtoolsRawSetupState, user.type.components, user.appContext.components];
  const names = registries.flatMap((each) => Object.keys(each ?? {}).filter((key) => read(each, key) === type));
  return type === user.type ? [...names, nameOf(type) ?? []].flat() : names;
}

/** The component that Test Utils puts around the one that it mounts. */
export function isTestsRoot({ type }: Instance): boolean {
  return type.name === 'VTU_ROOT';
}
