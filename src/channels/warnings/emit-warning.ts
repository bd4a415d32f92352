import { type BlindSpot, replacedByMock, type Tap } from '../../owners/runner.js';
import { anythingHolds, state, unrecorded } from '../../owners/state.js';
import { nodeFlag, OuterError, processes, realProcess } from '../../platform/node.js';
import { isMock, isWrapper, type Method, Patches, standIn } from '../../platform/patch.js';
import { shared } from '../../platform/shared.js';
import { addHeld, takeHeld } from '../../routing/release.js';
import { type Raised, raise } from '../../routing/route.js';
import { isLoadersWarning } from '../../stacks/site.js';
import { captureTrace, hidingOwnFrames, type Trace } from '../../stacks/trace.js';
import { messageOf } from '../../text/format.js';
import { inertly, inertMessageOf } from '../../text/inert.js';
import { headline } from '../../text/inspect.js';
import { isFakeTick } from '../../time/next-tick.js';
import { isError } from '../../values/errors.js';
import { kept, read } from '../../values/values.js';
import { amendCourse } from '../helpers/amend.js';
import { intercept } from '../helpers/emit.js';
import { watchingForOutput } from '../helpers/filters.js';
import { keepingText, type Written } from '../helpers/relay.js';
import { copyOf, ctorIn, warningOf } from './arguments.js';
import { authorTraceOf, noteWarningFor } from './deprecate.js';
import { emitPastPrinter, nodePrinter } from './printer.js';

// A call of `emitWarning` is recorded at once, because the `warning` event comes a tick too late for a sync matcher.
// The call then always goes on to Node, so that Node's flags and the user's listeners act. Only the printing is held.

/** A warning that was handed to Node, until Node emits or throws it. */
interface Pending extends Raised {
  warning: Error;
  /** Its output was released before the event came. */
  isReleased?: boolean;
  /** Prints it through Node, once the event has come. */
  print?: (() => unknown) | undefined;
  hasArrived?: boolean;
  /** Whether the function that it was handed to, which may be the user's, has done anything with it. */
  wentOn?: boolean;
}

const warnings = shared('warnings', () => ({
  pending: [] as Pending[],
  mutesRejections: false,
  isInCall: false,
  wrappers: new WeakMap<Method, Method>(),
}));

/** Node's warnings about a rejection repeat a fault that has been recorded already. */
const ABOUT_REJECTIONS = ['UnhandledPromiseRejectionWarning', 'PromiseRejectionHandledWarning'];

const NO_DEPRECATION: BlindSpot = {
  channels: ['process'],
  levels: ['warning'],
  onlyDeprecations: true,
  problem: 'Node runs with --no-deprecation, so util.deprecate and Node itself raise no deprecations.',
  solution:
    "Drop that flag (see NODE_OPTIONS and process.noDeprecation), or add { channel: 'console' } to the pattern.",
};

/** Says whether the warnings that Node may raise about the rejection which it has just reported are to be dropped. */
export function muteRejectionWarnings(muted: boolean): void {
  warnings.mutesRejections = muted;
}

/** The warning that Node is throwing under `--throw-deprecation`. */
export function thrownWarning(error: unknown): Raised | undefined {
  const pending = realProcess?.throwDeprecation && isError(error) ? takePending(error) : undefined;
  if (!pending?.fault) return undefined;
  amendCourse(pending.fault, { uncaught: { custody: { with: 'handler', isPrinted: false } } });
  takeHeld(pending.fault);
  return pending;
}

export function tapWarnings(real: NodeJS.Process): Tap {
  nodePrinter(real);
  intercept('warning', ([warning], pass) => (isError(warning) ? emitWarningEvent(real, warning, pass) : pass()));

  const patches = new Patches();
  return {
    blindSpots: () => [
      ...(processes.every((each) => isWrapper(each.emitWarning))
        ? []
        : [replacedByMock('process.emitWarning', ['process'], ['warning'])]),
      ...(real.noDeprecation ? [NO_DEPRECATION] : []),
    ],
    update() {
      for (const each of processes) patches.wrap(each, 'emitWarning', emitWarningWrapper);
    },
    remove: () => patches.restore(),
  };
}

/**
 * Node cuts a warning's stack at whatever is in `process.emitWarning`. So that Jest's copy of `process` and a named
 * import hold that very function, there is only one wrapper for each original.
 */
export function emitWarningWrapper(original: Method): Method {
  return kept(warnings.wrappers, original, () => standIn(wrapEmitWarning(original), original));
}

function wrapEmitWarning(original: Method): Method {
  return function wrapper(...args) {
    const warning = warnings.isInCall || !state.taps ? undefined : warningOf(args, wrapper);
    // Node refuses an Error of Jest's sandbox. Where faults are wanted it is recorded, and Node gets a copy.
    const isForeign = warning === args[0] && !(warning instanceof OuterError);
    if (!warning || (isForeign && !anythingHolds())) return original.apply(this, args);
    if (ABOUT_REJECTIONS.includes(labelOf(warning).name) && warnings.mutesRejections) return undefined;
    noteWarningFor(ctorIn(args));
    const pending = raiseWarning(warning, args, captureTrace(wrapper), true);
    // Past the limit it is dropped.
    if (pending.held && !pending.fault) return undefined;
    if (isForeign) pending.warning = copyOf(warning);
    return handToNode(pending, () => original.apply(this, isForeign ? [pending.warning] : args));
  };
}

function raiseWarning(warning: Error, args: unknown[], trace: Trace, hasCallSite: boolean): Pending {
  const { name, message, detail } = labelOf(warning);
  const isNoFault = ABOUT_REJECTIONS.includes(name) || (name === 'ExperimentalWarning' && isLoadersWarning(trace));
  if (isNoFault) return { warning, held: false };

  const raised = raise(hasCallSite, (isWanted) => {
    const switchedOff = nodeFlag('--disable-warning').some((off) => off === name || off === read(warning, 'code'));
    const course = { switchedOff, hidden: true };
    const reading = {
      ...(ctorIn(args) && { blamesCaller: true }),
      authorTrace: authorTraceOf(message),
      ...(typeof detail === 'string' && { detail }),
    };
    const event = { level: 'warning', channel: 'process', args, trace, error: warning, reading, course } as const;
    return { ...event, message: isWanted ? messageOf(warning) : () => inertMessageOf(warning) };
  });
  const pending: Pending = { ...raised, warning };
  function send(): void {
    pending.isReleased = true;
    pending.print?.();
  }
  if (raised.fault?.route.held) addHeld(raised.fault, [{ text: headline(warning), send }]);
  return pending;
}

function handToNode(pending: Pending, call: () => unknown): unknown {
  if (pending.held && !state.file && realProcess) return emitLater(realProcess, pending, call);
  warnings.pending.push(pending);
  warnings.isInCall = true;
  try {
    return pending.held ? watchingForOutput(call, () => Object.assign(pending, { wentOn: true })) : call();
  } finally {
    warnings.isInCall = false;
    // If Node has not emitted it a tick later, a flag or a filter of the user's has dropped it. That does not
    // hold under a fake `nextTick`.
    const nextTick = realProcess?.nextTick;
    if (nextTick && !isFakeTick(nextTick)) nextTick(forget, pending);
  }
}

/** Without a setup the channels are gone once their scope closes, and so before Node would emit the event. */
function emitLater(real: NodeJS.Process, pending: Pending, call: () => unknown): void {
  const emit = (): unknown => unrecorded(() => real.emit('warning', pending.warning));
  real.nextTick(() => emitPastPrinter(real, emit));
  pending.print = call;
}

function forget(pending: Pending): void {
  if (pending.hasArrived) return;
  warnings.pending.splice(warnings.pending.indexOf(pending), 1);
  if (!pending.wentOn) amendCourse(pending.fault, { switchedOff: true });
}

/** Read so that no getter of the warning's runs. */
function labelOf(warning: Error): { name: string; message: string; detail: unknown } {
  return inertly(() => ({
    name: String(read(warning, 'name')),
    message: String(read(warning, 'message')),
    detail: read(warning, 'detail'),
  }));
}

function takePending(emitted: Error): Pending | undefined {
  const { name, message } = labelOf(emitted);
  const index = warnings.pending.findIndex(({ warning }) => {
    const label = labelOf(warning);
    return label.name === name && label.message === message;
  });
  const [pending] = index < 0 ? [] : warnings.pending.splice(index, 1);
  if (pending) pending.hasArrived = true;
  return pending;
}

function emitWarningEvent(real: NodeJS.Process, warning: Error, pass: () => unknown): unknown {
  const pending = takePending(warning) ?? raiseWarning(warning, [warning], warning, false);
  if (!pending.held || pending.isReleased) {
    const written: Written = {};
    const result = keepingText(written, () => unrecorded(() => hidingOwnFrames(pass)));
    amendCourse(pending.fault, { hidden: written.text === undefined || isMock(real.stderr.write) });
    return result;
  }
  const { arrived, printer } = emitPastPrinter(real, pass);
  pending.print = arrived && printer ? () => printer.call(real, warning) : undefined;
  amendCourse(pending.fault, { hidden: !pending.print, ...(!arrived && { switchedOff: true }) });
  return true;
}
