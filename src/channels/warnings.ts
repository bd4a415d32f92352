import { TrackedFault } from '../fault/fault.js';
import { builtin, processes } from '../platform/node.js';
import { type Method, patch } from '../platform/patch.js';
import { captureTrace, type Trace } from '../stacks/trace.js';
import { messageOf } from '../text/format.js';
import { isError } from '../values/errors.js';
import { isObject, read } from '../values/values.js';
import type { ProcessEvents } from './emit.js';
import { type BlindSpot, replacedByMock, type Sink, type Tap } from './types.js';

const NO_DEPRECATION: BlindSpot = {
  channels: ['process'],
  levels: ['warning'],
  onlyDeprecations: true,
  problem: 'Node runs with --no-deprecation, so util.deprecate and Node itself raise no deprecations.',
  solution:
    "Drop that flag (see NODE_OPTIONS and process.noDeprecation), or add { channel: 'console' } to the pattern.",
};

/** Node prints warnings from a listener of this name. `--no-warnings` leaves it out. */
const isPrinter = (listener: { name: string }): boolean => listener.name === 'onWarning';

/**
 * Wraps `emitWarning`, because the `warning` event comes a tick too late for a sync matcher, and never under Jest.
 * That event is watched too, for code that holds on to the original function.
 */
export function tapWarnings(sink: Sink, real: NodeJS.Process, events: ProcessEvents): Tap {
  /** The messages of warnings that were handed on to Node, until it has emitted them. */
  const handedOn: string[] = [];
  const isSuppressed = (warning: Error): boolean =>
    real.noDeprecation === true && warning.name === 'DeprecationWarning';

  function faultOf(warning: Error, message: string, args: unknown[], trace: Trace): TrackedFault {
    const fault = new TrackedFault({ level: 'warning', channel: 'process', message, args, trace, error: warning });
    const detail = read(warning, 'detail');
    if (typeof detail === 'string') fault.mark({ detail });
    if (isSuppressed(warning) || !real.listeners('warning').some(isPrinter)) fault.mark({ shown: true });
    return fault;
  }

  function tellListeners(warning: Error): void {
    for (const listener of real.rawListeners('warning')) if (!isPrinter(listener)) listener.call(real, warning);
  }

  function wrapEmitWarning(original: Method): Method {
    // Node's own function mentions this flag; a wrapper that the user installed earlier must go on hearing its calls.
    const callsThrough = !String(original).includes('throwDeprecation');
    return function wrapper(...args) {
      const warning = toWarning(args, wrapper);
      const admission = warning ? sink.admit(true) : 'pass';
      if (admission === 'drop') return undefined;
      if (warning && admission === 'record') {
        const message = messageOf(warning);
        const fault = faultOf(warning, message, args, captureTrace(wrapper, message));
        if (callsThrough) fault.mark({ shown: true });
        if (sink.deliver(fault, true) && !callsThrough) {
          return isSuppressed(warning) ? undefined : real.nextTick(tellListeners, warning);
        }
      }
      const result = sink.unrecorded(() => original.apply(this, args));
      if (warning) {
        handedOn.push(warning.message);
        real.nextTick(() => handedOn.shift());
      }
      return result;
    };
  }

  function takeEvent(warning: unknown): boolean {
    if (!isError(warning) || handedOn.includes(warning.message)) return false;
    const admission = sink.admit(false);
    if (admission === 'pass') return false;
    if (admission === 'record' && !sink.deliver(faultOf(warning, messageOf(warning), [warning], warning), false))
      return false;
    tellListeners(warning);
    return true;
  }

  const direct = processes.map((target) => patch(target, 'emitWarning', wrapEmitWarning));
  events.intercept('warning', ([warning], pass) => takeEvent(warning) || sink.unrecorded(pass));
  // `import { emitWarning } from 'node:process'` sees a change only after this.
  const syncImports = (): void => builtin('module')?.syncBuiltinESMExports();
  syncImports();

  return {
    blindSpots: () => [
      ...(direct.every((each) => each.intact())
        ? []
        : [replacedByMock('process.emitWarning', ['process'], ['warning'])]),
      ...(real.noDeprecation ? [NO_DEPRECATION] : []),
    ],
    repair() {
      for (const each of direct) each.repair();
    },
    remove() {
      for (const each of direct) each.restore();
      syncImports();
    },
  };
}

/** The warning that Node would make of these arguments; `undefined` for those that Node rejects. */
function toWarning([warning, second, third]: unknown[], below: Method): Error | undefined {
  if (isError(warning)) return warning;
  const options = typeof second === 'object' && !Array.isArray(second) ? second : undefined;
  const type = options ? read(options, 'type') || undefined : typeof second === 'function' ? undefined : second;
  const code = options ? read(options, 'code') : isObject(second) || typeof third === 'function' ? undefined : third;
  const isValid = [type, code].every((part) => part === undefined || typeof part === 'string');
  if (typeof warning !== 'string' || !isValid) return undefined;

  const detail = read(options, 'detail');
  const error = Object.assign(new Error(warning), { name: type || 'Warning' }, code !== undefined && { code });
  Error.captureStackTrace(error, below);
  return Object.assign(error, typeof detail === 'string' && { detail });
}
