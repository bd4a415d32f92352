import { OuterError, realProcess } from '../platform/node.js';
import { shared } from '../platform/shared.js';
import { read } from '../values/values.js';

/** Anything with a `stack`. The engine formats and source-maps it only when that property is read. */
export type Trace = unknown;

/** Deep enough to get out of a framework's frames and back to their caller. */
const DEPTH = 32;

/** Only V8 has it for certain. */
const { captureStackTrace }: Partial<ErrorConstructor> = Error;

/** JavaScriptCore, the engine of WebKit and Bun, keeps no frame of a function that ends in a call. Only its errors have this key. */
export const DROPS_TAIL_CALLS = 'sourceURL' in new Error();

// biome-ignore lint/complexity/noBannedTypes: any function on the stack will do
type Callee = Function;

/** Captures the stack above the call of `below` without formatting it. It is empty if `below` is not running. */
export function captureTrace(below: Callee, depth = DEPTH): Trace {
  const limit = Error.stackTraceLimit;
  // An assignment would throw where `Error` is frozen.
  Reflect.set(Error, 'stackTraceLimit', depth);
  // Not by `withStackAbove`, whose frame every warning would have to pay for.
  const trace = captureStackTrace ? {} : new Error();
  captureStackTrace?.(trace, below);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return trace;
}

export function withStackAbove<T extends object>(below: Callee, holder: T): T {
  captureStackTrace?.(holder, below);
  return holder;
}

/** The frames above the call of `below` as V8 has them, before any source map. Other engines give none. */
export function callSitesAbove(below: Callee): NodeJS.CallSite[] {
  const { prepareStackTrace } = Error;
  if (!Reflect.set(Error, 'prepareStackTrace', (_: Error, sites: NodeJS.CallSite[]) => sites)) return [];
  try {
    const stack = read(captureTrace(below), 'stack');
    return Array.isArray(stack) ? stack : [];
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
}

function scriptOf(site: NodeJS.CallSite | undefined): string {
  return site?.getScriptNameOrSourceURL() ?? site?.getFileName() ?? '';
}

const ownScripts = shared('own scripts', () => new Set<string>());
let isRegistered = false;
let hiding: unknown;
/** The limit of a stack is raised by this much meanwhile, so that the hidden frames take no other's place. */
const MOST_OWN_FRAMES = 32;

/** Runs `fn` so that the stacks which the runner formats meanwhile, as for a log's origin, lack this library's frames. */
export function hidingOwnFrames<T>(fn: () => T): T {
  const { prepareStackTrace: prepare, stackTraceLimit: limit } = OuterError;
  if (!limit || (prepare ? prepare === hiding : realProcess)) return fn();
  if (!isRegistered) ownScripts.add(scriptOf(callSitesAbove(callSitesAbove)[0]) || '\0');
  isRegistered = true;

  const filtered: typeof prepare = (error, sites) => {
    // In here, V8 gives an error's stack in its own format.
    if (!prepare) return withoutOwnScripts(String(error.stack), limit);
    const foreign = sites.filter((site) => !ownScripts.has(scriptOf(site)));
    const room = foreign.length < sites.length ? OuterError.stackTraceLimit - MOST_OWN_FRAMES : undefined;
    return prepare(error, foreign.slice(0, room));
  };
  hiding = filtered;
  if (!Reflect.set(OuterError, 'prepareStackTrace', filtered)) return fn();
  Reflect.set(OuterError, 'stackTraceLimit', limit + MOST_OWN_FRAMES);
  try {
    return fn();
  } finally {
    Reflect.set(OuterError, 'stackTraceLimit', limit);
    if (OuterError.prepareStackTrace === filtered) OuterError.prepareStackTrace = prepare;
  }
}

function withoutOwnScripts(stack: string, limit: number): string {
  let left = limit;
  const isOwn = (frame: string): boolean => [...ownScripts].some((script) => frame.includes(script));
  return stack.replace(/\n +at .*/g, (frame) => (isOwn(frame) || left-- <= 0 ? '' : frame));
}
