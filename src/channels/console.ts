import { TrackedFault } from '../fault/fault.js';
import type { Level } from '../fault/types.js';
import { localProcess } from '../platform/node.js';
import { type Method, patch } from '../platform/patch.js';
import { captureTrace } from '../stacks/trace.js';
import { formatMessage } from '../text/format.js';
import { isError } from '../values/errors.js';
import { isNative, read } from '../values/values.js';
import type { Echoes } from './echoes.js';
import { type BlindSpot, replacedByMock, type Sink, type Tap } from './types.js';

const METHODS: Record<string, Level> = { warn: 'warning', error: 'error', assert: 'error' };
const NOTICE_METHODS: Record<string, Level> = { log: 'notice', info: 'notice', debug: 'notice' };

export interface ConsoleTap extends Tap {
  /** Prints on the runner's own console, past this tap and the user's mocks. */
  print(level: Level, text: string): void;
}

/** In Node the console's own methods are bound functions, so any other is the user's. A browser gives no such sign. */
function isUsers(method: Method): boolean {
  return localProcess !== undefined && !isNative(method);
}

export function tapConsole(sink: Sink, echoes: Echoes, notices: boolean): ConsoleTap {
  const target = console;
  const originalLog = target.log as Method;

  function wrap(method: string, level: Level, original: Method): Method {
    const callsThrough = isUsers(original);
    return function wrapper(...args) {
      if (method === 'assert' && args[0] && !callsThrough) return undefined;
      const taken = (method !== 'assert' || !args[0]) && take(args, wrapper);
      return taken && !callsThrough ? undefined : sink.unrecorded(() => original.apply(this ?? target, args));
    };

    function take(args: unknown[], wrapper: Method): boolean {
      const echoed = method === 'error' ? echoes.ofConsoleError(args) : undefined;
      if (echoed) return echoed.taken;
      if (method === 'error' && sink.runner.isEcho?.()) return sink.admit(false) !== 'pass';
      const admission = sink.admit(true);
      if (admission !== 'record') return admission === 'drop';
      const message = method === 'assert' ? assertionMessage(args) : formatMessage(args);
      const trace = captureTrace(wrapper, message);
      const fault = new TrackedFault({ level, channel: 'console', message, args, trace, error: args.find(isError) });
      if (callsThrough) fault.mark({ shown: true });
      return sink.deliver(fault, true);
    }
  }

  const taps = Object.entries(notices ? { ...METHODS, ...NOTICE_METHODS } : METHODS).map(([method, level]) => ({
    method,
    level,
    patch: patch(target, method, (original) => wrap(method, level, original)),
  }));
  // Node's `console.trace` prints by calling `console.error`, and is no fault.
  const tracePatch = patch(
    target,
    'trace',
    (original) =>
      (...args) =>
        sink.unrecorded(() => original.apply(target, args)),
  );
  const patches = [tracePatch, ...taps.map((tap) => tap.patch)];

  return {
    print(level, text) {
      const method = level === 'notice' ? 'log' : level === 'warning' ? 'warn' : 'error';
      const found =
        taps.find((tap) => tap.method === method)?.patch.original() ?? (method === 'log' ? originalLog : undefined);
      const own = found && !isUsers(found) ? found : read(Object.getPrototypeOf(target), method);
      if (typeof own === 'function') sink.unrecorded(() => own.call(target, text));
      else localProcess?.stderr.write(`${text}\n`);
    },
    blindSpots: (): BlindSpot[] =>
      taps
        .filter((tap) => !tap.patch.intact(console))
        .map(({ method, level }) => replacedByMock(`console.${method}`, ['console'], [level])),
    repair() {
      for (const each of patches) each.repair();
    },
    remove() {
      for (const each of patches) each.restore();
    },
  };
}

function assertionMessage([, ...args]: unknown[]): string {
  return args.length > 0 ? `Assertion failed: ${formatMessage(args)}` : 'Assertion failed';
}
