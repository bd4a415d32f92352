import type { Method, Patches } from '../../platform/patch.js';
import { shared } from '../../platform/shared.js';
import { type Frame, isProject, parseFrames } from '../../stacks/frames.js';
import { captureTrace, type Trace } from '../../stacks/trace.js';
import { isObject, kept, read } from '../../values/values.js';
import type { Loaded } from '../types.js';
import type { Instance, VNode } from './internals.js';

// Vue keeps no stack of the code that has made a vnode. But `createVNode` asks `isProxy` about its props and its type, and
// in Vue's build for Node that function can be wrapped. In any other build a vnode has only its `ctx`.

const CORE = ['vue', '@vue/runtime-dom', '@vue/runtime-core'];
/** Enough to get out of `h` or a JSX runtime, and a helper or two. */
const DEPTH = 8;
const MOST_KEPT = 100;
/** Further out is whoever has caused the render. */
const RENDERER = /renderComponentRoot|renderFnWithContext/;

const origins = shared('vue origins', () => ({
  /** By the instance that was running, and then by a vnode's props or type. */
  traces: new WeakMap<object, WeakMap<object, Trace[]>>(),
  running: (): unknown => undefined,
}));

export interface Maker extends Frame {
  /** Whether it is a tag of JSX that Babel has compiled, whose call has no entry in the source map. */
  isJsx: boolean;
}

/** The instance whose own code is running, which in a slot is the one that has written it. */
export function runningInstance(): Instance | undefined {
  return (origins.running() ?? undefined) as Instance | undefined;
}

export function noteOrigins({ loadedPackage }: Loaded, patches: Patches): void {
  const running = read(loadedPackage?.(...CORE), 'getCurrentInstance');
  const reactivity = loadedPackage?.(...CORE, '@vue/reactivity');
  if (typeof running !== 'function' || !isObject(reactivity)) return;
  origins.running = () => running();
  const wrap = (original: Method): Method =>
    function isProxy(value) {
      if (isObject(value)) {
        const traces = kept(
          kept(origins.traces, running() ?? origins, () => new WeakMap()),
          value,
          (): Trace[] => [],
        );
        if (traces.length <= MOST_KEPT) traces.push(captureTrace(isProxy, DEPTH));
      }
      return original(value);
    };
  patches.wrap(reactivity, 'isProxy', wrap);
}

/**
 * The lines of the project's of which one has made this vnode. There are none where a library has, and without a record
 * there is no answer.
 */
export function makersOf({ ctx, props, type }: VNode, owners: readonly Instance[]): Maker[] | undefined {
  const records = [ctx ?? origins, ...(ctx ? [] : owners)].map((owner) => origins.traces.get(owner));
  const traces = [props, type].flatMap((key) => records.map((each) => each?.get(key as object))).find(Boolean);
  if (!traces || traces.length > MOST_KEPT) return undefined;
  const stacks = [...new Set(traces.map((trace) => String(read(trace, 'stack'))))];
  const makers = stacks.filter((stack) => stack.includes('createVNode')).map(makerIn);
  if (makers.length === 0) return undefined;
  return [...new Map(makers.flatMap((frame) => (frame ? [[frame.raw, frame]] : []))).values()];
}

function makerIn(stack: string): Maker | undefined {
  const frames = parseFrames(stack);
  const at = frames.findIndex((frame) => isProject(frame) || RENDERER.test(frame.name));
  const [frame, callee] = [frames[at], frames[at - 1]];
  if (!frame || !isProject(frame)) return undefined;
  return { ...frame, isJsx: /\.[jt]sx\b/.test(frame.raw) && /createVNode/.test(callee?.name ?? '') };
}
