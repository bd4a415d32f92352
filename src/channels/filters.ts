import { builtin, realProcess } from '../platform/node.js';
import { type Method, Patches } from '../platform/patch.js';
import { home } from '../routing/output.js';
import { isNative, isObject, kept, read } from '../values/values.js';
import { type Relay, relay } from './relay.js';

// A function of the user's that takes a fault and prints nothing has either filtered it out, or sent it somewhere else.
// Only the first spares a strict test, so it needs two signs: the function reads like a filter, and it did nothing.

const TEXTS_AND_COMMENTS = /(['"`])(?:\\.|(?!\1)[^\\\n])*\1|\/\*[\s\S]*?\*\/|(?<!\\)\/\/.*/g;
const EMPTY = /^[^{]*(\{\s*\}|=>\s*(undefined|null|void 0))\s*$/;
const BRANCH = /\b(if|switch)\b|&&|\|\||(?<!\?)\?(?![.?])/;
/** A condition in here only makes a value, such as the text for a logger. */
const ARGUMENTS = /\([^()]*\)/g;
const ASSIGNED = /(?<![=!<>])=(?![=>])[^;{}]*/g;
/** A call of a logger's method, on anything but a saved console. */
const LOGGER_CALL =
  /(?<!(console|orig)\w*)(\.(warn(ing)?|error|log|info|debug|fatal|write|push|send|capture\w+)|\[\w+\])(\.(call|apply)|\?\.)?\(/i;

/** The source of a function, unless it is a bound or built-in one. */
export function sourceOf(fn: unknown): string | undefined {
  return typeof fn === 'function' && !isNative(fn)
    ? Function.prototype.toString.call(fn).replace(TEXTS_AND_COMMENTS, '')
    : undefined;
}

function hasBranch(source: string): boolean {
  const outer = source.replace(ARGUMENTS, '');
  return outer === source ? BRANCH.test(source.replace(ASSIGNED, '')) : hasBranch(outer);
}

export function isEmptyFunction(fn: unknown): boolean {
  return EMPTY.test(sourceOf(fn) ?? '');
}

const verdicts = new WeakMap<object, boolean>();

/** Whether a function drops all calls or chooses among them, and names no logger. */
export function readsLikeFilter(fn: Method): boolean {
  return kept(verdicts, fn, () => {
    const source = sourceOf(fn);
    return source !== undefined && (EMPTY.test(source) || (hasBranch(source) && !LOGGER_CALL.test(source)));
  });
}

/** Whether a function is a logger's bound method, or calls one. One that only collects its calls is a mock. */
export function readsLikeLogger(fn: unknown): boolean {
  return LOGGER_CALL.test(sourceOf(fn)?.replaceAll('.push(', '(') ?? '.log(');
}

/** Relays a fault through a console function of the user's, and notes if that has filtered it out. */
export function relayThroughFilter(relayed: Relay, filter: Method, call: () => unknown): unknown {
  let isFiltered = relayed.fault !== undefined && readsLikeFilter(filter);
  const stop =
    isFiltered &&
    watchForOutput(() => {
      isFiltered = false;
    });
  try {
    const result = relay(relayed, call);
    if (relayed.fault && !relayed.printed) relayed.fault.notes[isFiltered ? 'switchedOff' : 'diverted'] = true;
    return result;
  } finally {
    if (stop) stop();
  }
}

/** Tells of a write, and of any async work, which may end in one. It gives a function that stops this. */
function watchForOutput(onOutput: () => void): () => void {
  const patches = new Patches();
  const streams = [
    realProcess?.stdout,
    realProcess?.stderr,
    read(home.console, '_stdout'),
    read(home.console, '_stderr'),
  ];
  const writers = [
    ...streams.map((stream) => [stream, 'write'] as const),
    ...['writeSync', 'appendFileSync'].map((key) => [builtin('fs'), key] as const),
  ];
  for (const [target, key] of writers) {
    if (!isObject(target)) continue;
    patches.wrap(target, key, (write) => (...args) => {
      onOutput();
      return write.apply(target, args);
    });
  }
  const hook = builtin('async_hooks')?.createHook({ init: onOutput }).enable();
  return () => {
    hook?.disable();
    patches.restore();
  };
}
