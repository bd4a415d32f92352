import { sourceOf } from '../../platform/files.js';
import { inDependency, isAbsolute, project, slash } from '../../platform/paths.js';
import { groupBy, read } from '../../values/values.js';
import type { Loaded } from '../types.js';
import { PREFIX, restated } from './handler.js';
import { instanceAtWork } from './instances.js';
import { childrenOf, type Instance, isTestsRoot, nameOf, renderedBy, tagNamesOf, type VNode } from './internals.js';
import { makersOf, runningInstance } from './origins.js';
import { handling } from './thrown.js';

/** Where a vnode is written. */
export interface Markup {
  file: string;
  /** The frame that has made it, where that is known. */
  frame?: string | undefined;
  isJsx?: boolean | undefined;
  /** The names that its tag may have in that file's template. */
  tags: string[];
  /** The component that has written it. */
  writer?: string | undefined;
}

/** What Vue's instances tell of a warning. */
export interface Clue {
  /** Where the mistake is, unless the project's own code has raised the warning. `caller` is whoever has mounted the app. */
  at?: Markup | 'caller' | undefined;
  /** The same, for a warning that a library's component has raised. */
  user?: Markup | 'caller' | undefined;
  /** The component whose own code is running. */
  running?: string | undefined;
  /** Whether the component in Vue's trace shows what another has written, in a slot. */
  isHost?: boolean;
  /** The warning as Vue would have logged it, where a `warnHandler` has. */
  handled?: string | undefined;
}

/** The warnings about what a component was given, whose cause is at its tag. */
export const AT_TAG =
  /^\[Vue warn\]: (Invalid prop:|Missing required prop|Extraneous non-|Runtime directive used on|Non-function value|KeepAlive should|<transition> can only|Component inside <Transition>)/;
const GIVEN = /^[^\n]*?(?:prop:? "([^"]+)"|(?:attributes|listeners) \(([^,)]+))/;

export function clueOf(args: readonly unknown[], loaded: Loaded): Clue | undefined {
  const handled = restated(args);
  const message = handled ?? args[0];
  if (typeof message !== 'string' || !message.startsWith(PREFIX)) {
    const instance = runningInstance();
    return instance && { running: nameOf(instance.type), user: markupOf(instance.vnode, instance, '', loaded) };
  }
  const entries = handled?.split('\n ') ?? args;
  const names = entries.flatMap((arg) => (typeof arg === 'string' && /^ at <([^\s>]+)/.exec(arg)?.[1]) || []);
  const running = nameOf(runningInstance()?.type);
  const instance = message.includes(': Unhandled error') ? handling.instance : instanceAtWork(names);
  if (!instance) return { handled, running, at: AT_TAG.test(message) && names.length === 1 ? 'caller' : undefined };
  const user = markupOf(instance.vnode, instance, message, loaded);
  const rendered = renderedBy(instance);
  const isHost = rendered.some(({ ctx }) => ctx && ctx !== instance);
  const at = AT_TAG.test(message) ? user : inside({ instance, rendered, isHost }, message, loaded);
  return { handled, running, user, isHost, at };
}

interface Rendering {
  instance: Instance;
  rendered: readonly VNode[];
  isHost: boolean;
}

/** What an instance shows in its slots is another's, and so are the handlers there. */
function inside({ instance, rendered, isHost }: Rendering, message: string, loaded: Loaded): Clue['at'] {
  const isThrown = message.includes(': Unhandled error') && !message.includes('native event handler');
  const suspects = suspectsAmong(rendered, message);
  if (suspects) {
    const places = suspects.map((vnode) => markupOf(vnode, vnode.component, '', loaded));
    return new Set(places.map((place) => JSON.stringify(place))).size === 1 ? places[0] : undefined;
  }
  const file = (isThrown || !isHost) && fileOf(instance, loaded);
  return file ? { file, tags: [] } : undefined;
}

/** The vnodes that a warning may be about, for the kinds of warning where they show it. */
function suspectsAmong(rendered: readonly VNode[], message: string): VNode[] | undefined {
  if (message.includes('Teleport target'))
    return rendered.filter((vnode) => read(vnode.type, '__isTeleport') && !read(vnode, 'target'));
  if (!message.includes('Duplicate keys')) return undefined;
  const keyed = rendered.map((vnode) => childrenOf(vnode).filter(({ key }) => key !== null));
  return keyed.flatMap((list) => groupBy(list, ({ key }) => key).flatMap(([, second]) => second ?? []));
}

/** Whoever has only handed on what the warning is about is passed over. */
function markupOf(vnode: VNode, instance: Instance | null, message: string, loaded: Loaded): Clue['at'] {
  if (instance && instance.root === instance) return 'caller';
  const { ctx, props, type } = vnode;
  const [, prop, attribute] = GIVEN.exec(message) ?? [];
  const spellings = [prop, attribute, attribute && `on${attribute}`].map(plain);
  const key = Object.keys(props ?? {}).find((each) => spellings.includes(plain(each)));
  const value = key && props?.[key];
  const outer = (): Clue['at'] => (ctx ? markupOf(ctx.vnode, ctx, message, loaded) : undefined);
  if (ctx && key && key in ctx.attrs && (Object.is(ctx.attrs[key], value) || /^(class|style)$/.test(key)))
    return outer();

  const makers = makersOf(vnode, instance ? [read(instance, 'parent') as Instance] : []);
  const files = makers ? [...new Set(makers.map(({ file }) => file))] : ctx ? [templateOf(ctx) ?? []].flat() : [];
  if (files[0] !== undefined) {
    const tags = typeof type === 'string' ? [type] : ctx ? tagNamesOf(type, ctx) : [];
    const maker = makers?.length === 1 ? makers[0] : undefined;
    const markup = { file: files[0], frame: maker?.raw, isJsx: maker?.isJsx, tags, writer: nameOf(ctx?.type) };
    return files.length > 1 ? undefined : markup;
  }
  if (!ctx) return undefined;
  const isHandedOn = key ? Object.values(ctx.vnode.props ?? {}).includes(value) : !prop && makers !== undefined;
  return isTestsRoot(ctx) || ctx.type.__asyncLoader || isHandedOn ? outer() : undefined;
}

function plain(name: string | undefined): string | undefined {
  return name?.replaceAll('-', '').toLowerCase();
}

/** The file of a single-file component of the project's. A library's may name one of the machine that built it. */
function templateOf({ type: { __file: given } }: Instance): string | undefined {
  const file = typeof given === 'string' && isAbsolute(given) && !inDependency(project.root, given) && slash(given);
  return file && (file.startsWith(`${project.root}/`) || sourceOf(file)) ? file : undefined;
}

function fileOf(instance: Instance, { exporterOf }: Loaded): string | undefined {
  return templateOf(instance) ?? exporterOf?.(instance.type);
}
