import { builtin, realProcess } from '../../platform/node.js';
import { Patches } from '../../platform/patch.js';
import { home } from '../../routing/output.js';
import { isObject, orUndefined, read } from '../../values/values.js';

/** Those that have begun an async write to a file. While one is under way, a logger only queues what else it is given. */
const queuing = new WeakSet<object>();

/** Makes a call of a function of the user's, and tells of any write, and of any async work, which may end in one. */
export function watchingForOutput<T>(call: () => T, onOutput: () => void, fn: object = call): T {
  function init(_id: number, type: string): void {
    if (type === 'FSREQCALLBACK') queuing.add(fn);
    onOutput();
  }
  if (queuing.has(fn)) onOutput();
  const patches = new Patches();
  const streams = ['stdout', 'stderr'].flatMap((name) => [read(realProcess, name), read(home.console, `_${name}`)]);
  const writers = [
    ...streams.map((stream) => [stream, 'write'] as const),
    ...['writeSync', 'writeFileSync', 'appendFileSync'].map((key) => [builtin('fs'), key] as const),
    // A browser has no hook for async work, and a fake clock goes past Node's.
    ...['setTimeout', 'queueMicrotask', 'fetch'].map((key) => [globalThis, key] as const),
  ];
  for (const [target, key] of writers) {
    if (!isObject(target)) continue;
    patches.wrap(target, key, (write) => (...args) => {
      onOutput();
      return write.apply(target, args);
    });
  }
  const hook = orUndefined(() => builtin('async_hooks')?.createHook({ init }).enable());
  try {
    return call();
  } finally {
    hook?.disable();
    patches.restore();
  }
}
