import { read } from '../values/values.js';
import { depthFor, FULL_DEPTH } from './depth.js';
import { type Frame, parseFrames } from './frames.js';
import type { FaultLocation, Origin } from './types.js';

/** Anything with a `stack`. The engine formats and source-maps it only when that property is read. */
export type Trace = unknown;

// A sandbox's globals are slow to look up.
const LocalError = Error;

// biome-ignore lint/complexity/noBannedTypes: any function on the stack will do
type Callee = Function;

/** Captures the stack above the call of `below`, which raised `message`, without formatting it. */
export function captureTrace(below: Callee, message = ''): Trace {
  return capture(
    below,
    depthFor(message, () => scriptsAbove(below)),
  );
}

function capture(below: Callee, depth: number): { stack?: unknown } {
  const limit = LocalError.stackTraceLimit;
  LocalError.stackTraceLimit = depth;
  let trace = {};
  if (LocalError.captureStackTrace) LocalError.captureStackTrace(trace, below);
  else trace = new LocalError();
  LocalError.stackTraceLimit = limit;
  return trace;
}

/** Asks V8 for the bare file names, which spares the runner's source mapping. Other engines give none. */
function scriptsAbove(below: Callee): string[] {
  const { prepareStackTrace } = LocalError;
  const list = (_: Error, sites: NodeJS.CallSite[]): string[] => sites.map((site) => site.getFileName() ?? '');
  if (!Reflect.set(LocalError, 'prepareStackTrace', list)) return [];
  try {
    const { stack } = capture(below, FULL_DEPTH);
    return Array.isArray(stack) ? stack : [];
  } finally {
    LocalError.prepareStackTrace = prepareStackTrace;
  }
}

/** What a trace says about the place of a fault. */
export interface Site {
  /** Without the frames of this library, the runner and Node. */
  readonly frames: readonly Frame[];
  readonly location: FaultLocation | undefined;
  readonly origin: Origin;
}

/** A loop raises the same stack many times over; its faults share one site. */
const sites = new Map<string, Site>();

export function resolveTrace(trace: Trace): Site {
  const stack = read(trace, 'stack');
  const message = read(trace, 'message');
  let text = typeof stack === 'string' ? stack : '';
  // A message may quote another error's stack.
  if (typeof message === 'string' && message.includes('\n')) text = text.replace(message, '');

  let site = sites.get(text);
  if (!site) {
    if (sites.size >= 1000) sites.clear();
    site = siteOf(parseFrames(text));
    sites.set(text, site);
  }
  return site;
}

export function siteOf(all: Frame[]): Site {
  const frames = all.filter(({ kind }) => kind === 'project' || kind === 'dependency');
  const [top] = frames;
  const above = top ? all.slice(0, all.indexOf(top)) : all;
  // Node's frames above a messenger only deliver the warning; Node did not raise it.
  const raisedByNode = above.findLast(({ kind }) => kind !== 'tool')?.kind === 'node' && above[0]?.kind !== 'tool';
  return { frames, location: top && locationOf(top), origin: originOf(frames, raisedByNode) };
}

/** Where the caller is not on the stack it is never `indirect`, which rules tend to ignore. */
function originOf(frames: Frame[], raisedByNode: boolean): Origin {
  const [top] = frames;
  if (!raisedByNode && top?.kind !== 'dependency') return 'self';
  const caller = raisedByNode ? top : frames.find((frame) => frame.package !== top?.package);
  return caller?.kind === 'dependency' ? 'indirect' : 'direct';
}

function locationOf({ file, line, column }: Frame): FaultLocation {
  return Object.defineProperty({ file, line, column }, 'toString', { value: () => `${file}:${line}:${column}` });
}

export function frameText({ name, file, line, column }: FaultLocation & { name: string }): string {
  const place = `${file}:${line}:${column}`;
  return `    at ${name ? `${name} (${place})` : place}`;
}
