import type { TrackedFault } from '../fault/fault.js';
import { STREAM_LEVELS, type StreamName } from '../fault/types.js';
import { replacedByMock, type Tap } from '../owners/runner.js';
import { activeFile, anythingHolds, state, unrecorded } from '../owners/state.js';
import { outerGlobal, realProcess } from '../platform/node.js';
import { isWrapper, type Method, Patches } from '../platform/patch.js';
import { shared } from '../platform/shared.js';
import { home } from '../routing/output.js';
import { raise } from '../routing/route.js';
import { isRunnersWork } from '../stacks/site.js';
import { captureTrace, type Trace } from '../stacks/trace.js';
import { withoutColours } from '../text/plain.js';
import { isObject, kept, read } from '../values/values.js';
import { currentRelay, holdOutput } from './helpers/relay.js';

/** The line that a stream is in the middle of. */
interface OpenLine {
  bytes: Buffer[];
  /** The pieces that are held back, as they were written. */
  pieces: (string | Uint8Array)[];
  trace: Trace;
  write: (chunk: unknown) => unknown;
  name: StreamName;
}

const LINE_FEED = 10;
const lines = shared('streams', () => ({
  open: new Map<object, OpenLine>(),
  /** The held pieces of each stream's last fault. An empty line joins them, so that it keeps its place. */
  last: new WeakMap<object, { fault: TrackedFault; pieces: unknown[] }>(),
}));

/** Makes a fault of each line that is written to the streams which the option `streams` names. */
export function tapStreams(): Tap {
  const patches = new Patches();
  let tapped = '';
  return {
    update() {
      const names = state.file?.options?.streams ?? [];
      if (String(names) !== tapped) patches.restore();
      tapped = String(names);
      if (names.length === 0) return;
      const own: unknown[] = [realProcess?.stdout, realProcess?.stderr];
      // winston writes to the console's streams, which the runners replace. Where one serves for both, it is stdout.
      for (const name of [...names].sort().reverse()) {
        const ofConsole = read(home.console, `_${name}`);
        for (const stream of [realProcess?.[name], !own.includes(ofConsole) && ofConsole]) {
          if (isObject(stream)) patches.wrap(stream, 'write', (write) => wrapWrite(stream, name, write));
        }
      }
    },
    blindSpots: () =>
      (state.file?.options?.streams ?? [])
        .filter((name) => !isWrapper(realProcess?.[name].write))
        .map((name) => replacedByMock(`process.${name}.write`, ['stream'], [STREAM_LEVELS[name]])),
    flush() {
      for (const stream of lines.open.keys()) endLine(stream, false);
    },
    remove: () => patches.restore(),
  };
}

function wrapWrite(stream: object, name: StreamName, original: Method): Method {
  const write = (chunk: unknown): unknown => unrecorded(() => original.call(stream, chunk));

  return function wrapper(...args) {
    const [chunk, encoding] = args;
    const relayed = currentRelay();
    if (relayed) relayed.printed = true;
    const isOn = !state.muted && !relayed && activeFile()?.options?.streams.includes(name);
    const isData = typeof chunk === 'string' || ArrayBuffer.isView(chunk);
    const trace = isOn && isData ? captureTrace(wrapper) : undefined;
    if (!trace || isRunnersWork(trace)) return unrecorded(() => original.apply(this, args));

    const charset = (typeof encoding === 'string' ? encoding : 'utf8') as BufferEncoding;
    const isText = typeof chunk === 'string' && /^utf-?8$/i.test(charset);
    const bytes = outerGlobal.Buffer.from(chunk as string, charset);
    const holds = anythingHolds();
    const result = holds || unrecorded(() => original.apply(this, args));
    for (let start = 0; start < bytes.length; ) {
      const end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
      const piece = bytes.subarray(start, end);
      const line = kept(lines.open, stream, () => ({ bytes: [], pieces: [], trace, write, name }));
      line.bytes.push(piece);
      if (holds) line.pieces.push(isText ? String(piece) : piece);
      if (piece.at(-1) === LINE_FEED) endLine(stream, true);
      start = end;
    }
    const callback = args.slice(1).find((arg) => typeof arg === 'function');
    if (holds && callback) realProcess?.nextTick(callback as Method, null);
    return result;
  };
}

function endLine(stream: object, hasCallSite: boolean): void {
  const line = lines.open.get(stream);
  if (!line) return;
  lines.open.delete(stream);
  const { name, trace, pieces, write } = line;
  const level = STREAM_LEVELS[name];
  const text = String(outerGlobal.Buffer.concat(line.bytes)).replace(/\r?\n$/, '');
  const message = withoutColours(text);
  const send = (): void => {
    for (const piece of pieces) write(piece);
  };

  if (message.trim() === '') {
    const last = lines.last.get(stream);
    if (last?.fault.route.held) last.pieces.push(...pieces);
    else send();
    return;
  }
  const raised = raise(hasCallSite, () => ({ level, channel: 'stream', message, args: [text], trace }));
  if (raised.fault) lines.last.set(stream, { fault: raised.fault, pieces });
  if (!holdOutput(raised, () => ({ text, send }))) send();
}
