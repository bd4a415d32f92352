import { matchesPath, project } from '../platform/paths.js';
import { kept, read } from '../values/values.js';
import { type Frame, isShown, parseFrames } from './frames.js';
import { publicPlace } from './place.js';
import { stackSettings } from './settings.js';
import type { Trace } from './trace.js';
import type { FaultLocation } from './types.js';

/** What a trace says about the place of a fault. */
export interface Site {
  /** Every frame that has a place. */
  readonly all: readonly Frame[];
  /** Without the frames of this library, the runner, Node and the user's `wrappers`. */
  readonly frames: readonly Frame[];
  /** The file of the first of those, and its place. A frame with the line 0 has only the file. */
  readonly file: string | undefined;
  readonly location: FaultLocation | undefined;
  /** Whether there are only frames of `wrappers`, which then stand in for the unknown source. */
  readonly isWrapped: boolean;
  /** Whether Node raised it, in which case the first frame is Node's caller. */
  readonly raisedByNode: boolean;
}

/** A loop raises the same stack many times over, so its faults share what is made of it. */
const cache = { sites: new Map<string, Site>(), callers: new Map<string, string>(), wrappers: stackSettings.wrappers };

function cached<T>(map: Map<string, T>, trace: Trace, make: (stack: string) => T): T {
  if (map.size >= 1000 || cache.wrappers !== stackSettings.wrappers)
    for (const each of [cache.sites, cache.callers]) each.clear();
  cache.wrappers = stackSettings.wrappers;
  const stack = read(trace, 'stack');
  const message = read(trace, 'message');
  const text = typeof stack === 'string' ? stack : '';
  // A message may quote another error's stack.
  return kept(map, typeof message === 'string' && message.includes('\n') ? text.replace(message, '') : text, make);
}

export function resolveTrace(trace: Trace): Site {
  return cached(cache.sites, trace, (stack) => siteOf(parseFrames(stack)));
}

/** A trace's frames as the engine wrote them, less the runner's at its end. It needs no source map, and gives the same site. */
export function callersIn(trace: Trace): string {
  return cached(cache.callers, trace, (stack) => {
    const all = parseFrames(stack, project.root, { wrappers: [] });
    const needed = all.slice(0, all.findLastIndex(isShown) + 1 || all.length);
    return needed.map(({ raw }) => raw).join('\n');
  });
}

export function siteOf(all: Frame[]): Site {
  const shown = all.filter(isShown);
  const unwrapped = shown.filter(
    ({ script }) => !stackSettings.wrappers.some((pattern) => matchesPath(script, pattern)),
  );
  const frames = unwrapped.length > 0 ? unwrapped : shown;
  const [top] = frames;
  const above = top ? all.slice(0, all.indexOf(top)) : all;
  // Node's frames above a messenger or a wrapper only deliver the warning; Node did not raise it.
  const raisedByNode = above.findLast(({ kind }) => kind !== 'tool')?.kind === 'node' && above[0]?.kind !== 'tool';
  let location: FaultLocation | undefined;
  return {
    all,
    frames,
    raisedByNode,
    isWrapped: unwrapped.length < frames.length,
    get file() {
      return top?.file;
    },
    get location() {
      location ??= top?.line ? publicPlace(top) : undefined;
      return location;
    },
  };
}

const RUNNER_WORK = /^@jest\/(core|reporters|transform)$/;
const MODULE_LOADERS = /^(jest-runtime|vitest|vite|vite-node)$/;

/** Whether a trace is of the runner's own work, such as reporting or compiling, which may share a test's process. */
export function isRunnersWork(trace: Trace): boolean {
  const { all, frames } = resolveTrace(trace);
  if (frames.length === 0) return all.some(({ kind }) => kind === 'tool');
  return all.some((frame) => RUNNER_WORK.test(frame.package ?? ''));
}

/** Whether Node warned about a feature that the runner's module loader uses, and not about a module that it loads. */
export function isLoadersWarning(trace: Trace): boolean {
  const { all } = resolveTrace(trace);
  const caller = all.findIndex(({ kind }) => kind !== 'node');
  const isLoading = all.slice(0, caller).some(({ script }) => script.startsWith('node:internal/bootstrap/'));
  return caller > 0 && !isLoading && MODULE_LOADERS.test(all[caller]?.package ?? '');
}
