import type { Level } from '../../fault/types.js';
import { endTrial, passesCallsOn } from '../../guesses/guard.js';
import { type BlindSpot, replacedByMock, type Tap } from '../../owners/runner.js';
import { anythingHolds, state } from '../../owners/state.js';
import { nodeConsole } from '../../platform/node.js';
import { isMock, isWrapper, type Method, methodOf, Patches } from '../../platform/patch.js';
import { consoleOutput, home } from '../../routing/output.js';
import { captureTrace, hidingOwnFrames } from '../../stacks/trace.js';
import { consoleText } from '../../text/format.js';
import { isNative, isObject, read } from '../../values/values.js';
import { amendCourse, amendReading } from '../helpers/amend.js';
import { echoOf } from '../helpers/echoes.js';
import { watchingForOutput } from '../helpers/filters.js';
import { currentRelay, holdOutput, keepingText, markLogged, passOn, type Relay, relay } from '../helpers/relay.js';
import { type ConsoleCall, raiseConsoleCall, rememberNotice } from './call.js';
import { tapGroups } from './groups.js';
import { keptByMock, notePassedOn } from './mocks.js';

const FAULT_METHODS: Record<string, Level> = { warn: 'warning', error: 'error', assert: 'error' };
const ALL_METHODS: Record<string, Level> = { ...FAULT_METHODS, log: 'notice', info: 'notice', debug: 'notice' };

/** In Node a console's own methods are built-in functions that bear their key. Other consoles give no such sign. */
export function isUsersMethod(fn: unknown, key: string): boolean {
  return nodeConsole !== undefined && !isWrapper(fn) && !(isNative(fn) && read(fn, 'name') === key);
}

/** What a call of a method of the global console reaches first. A Proxy may give another function than the one that it holds. */
export function frontOf(key: string): unknown {
  const given = read(globalThis.console, key);
  return isNative(given) ? methodOf(globalThis.console, key) : given;
}

/** Whether the runner's own code prints through this console too: Node's, where the test has another. */
export function isSharedConsole(target: unknown): boolean {
  return target !== home.console && target === nodeConsole;
}

/** Wraps the methods of the runner's console, of Node's, and of any that the user has put in their place. */
export function tapConsole(): Tap {
  const always = new Patches();
  const whileWanted = new Patches();
  /** For what a test or its `beforeEach` has put there. A hook that takes it away again may check that it is still there. */
  const whileRunning = new Patches();
  const recorded = (): Record<string, Level> => (state.file?.options?.notices ? ALL_METHODS : FAULT_METHODS);
  if (!state.file) home.console = console;
  let known: unknown;
  let isFirst = true;
  let lastSeen: unknown[] = [];

  function tap(target: Console): void {
    const methods = recorded();
    const isWanted = anythingHolds();
    for (const [key, level] of Object.entries(ALL_METHODS)) {
      const fn = methodOf(target, key);
      if (isWrapper(fn) || (!isWanted && !(key in methods))) continue;
      const isUsers = isUsersMethod(fn, key) || (!nodeConsole && !isFirst && key in FAULT_METHODS);
      if (!isUsers)
        (key in methods ? always : whileWanted).wrap(target, key, (own) => wrapOwn(target, key, level, own));
      else if (isWanted && key in methods)
        (state.file?.running.size ? whileRunning : whileWanted).wrap(target, key, (users) =>
          wrapUsers(target, key, level, users),
        );
    }
    // Node's `console.trace` prints by calling `console.error`, and is no fault.
    const unwatched =
      (own: Method): Method =>
      (...args) =>
        passOn(own, target, args);
    if (!isUsersMethod(target.trace, 'trace')) always.wrap(target, 'trace', unwatched);
    tapGroups(target, always);
  }

  function look(): unknown[] {
    const own = Object.keys(ALL_METHODS).map((key) => read(known, key));
    return [anythingHolds(), state.file?.options, known, ...own, nodeConsole?.warn, nodeConsole?.error];
  }

  function blindSpots(): BlindSpot[] {
    const target = globalThis.console ?? {};
    return Object.entries(recorded()).flatMap(([key, level]) => {
      const fn = frontOf(key);
      if (isWrapper(fn) || typeof fn !== 'function') return [];
      const spot = replacedByMock(`console.${key}`, ['console'], [level]);
      if (isMock(fn)) return keptByMock(fn).length > 0 ? [spot] : [];
      if (target === known || target === home.console)
        return [{ ...spot, isClosed: () => passesCallsOn(fn, target, key) }];
      if (!isUsersMethod(fn, key)) return [spot];
      const problem = `console.${key} is replaced, with the whole console, so what goes through it may not be recorded.`;
      const solution = 'Replace it in a hook or outside the tests, or by mocks.';
      return [{ ...spot, problem, solution, failsStrict: 'CONSOLE_REPLACED' }];
    });
  }

  return {
    blindSpots,
    update() {
      known = globalThis.console;
      // This runs before every test, and as a rule finds nothing changed.
      if (look().every((value, index) => value === lastSeen[index])) return;
      if (!anythingHolds()) for (const each of [whileRunning, whileWanted]) each.restore();
      for (const target of new Set([home.console, nodeConsole, known])) if (isObject(target)) tap(target as never);
      lastSeen = look();
      isFirst = false;
    },
    stepBack: () => whileRunning.restore(),
    remove() {
      for (const each of [whileRunning, whileWanted, always]) each.restore();
    },
  };
}

function callOf(target: Console, key: string, level: Level, args: unknown[], callee: Method): ConsoleCall {
  const front = methodOf(target, key);
  const call: ConsoleCall = { level, args, callee, isShared: isSharedConsole(target) };
  if (!isWrapper(front)) call.front = front;
  call.isSpied = notePassedOn(read(globalThis.console, key));
  if (key === 'assert') call.printed = failedAssertion(args.slice(1));
  return call;
}

export function failedAssertion(args: unknown[]): unknown[] {
  if (typeof args[0] === 'string') return [`Assertion failed: ${args[0]}`, ...args.slice(1)];
  return args.length > 0 ? ['Assertion failed:', ...args] : ['Assertion failed'];
}

/** Whether a call is no fault at all: an `assert` that holds, or a notice while notices are off. */
function isNoFault(key: string, level: Level, args: unknown[]): boolean {
  return key === 'assert' ? Boolean(args[0]) : level === 'notice' && !state.file?.options?.notices;
}

/** Wraps one of the console's own methods, which is called only for what is not held. */
function wrapOwn(target: Console, key: string, level: Level, original: Method): Method {
  const send = key === 'assert' ? consoleOutput(level).send : (text: string): unknown => original.call(target, text);

  return function wrapper(...args) {
    endTrial(wrapper, key, args);
    const callOn = (given = args): unknown => passOn(original, this ?? target, given);
    if (state.muted) return callOn();
    const relayed = currentRelay();
    if (isNoFault(key, level, args)) {
      if (relayed) relayed.printed = true;
      else if (level === 'notice') rememberNotice(args);
      return callOn();
    }
    const call = callOf(target, key, level, args, wrapper);
    const repeated = relayed ?? echoOf(key, args);
    if (repeated) {
      markLogged(repeated, target);
      if (repeated.fault && state.file?.options?.baseline)
        amendReading(repeated.fault, { innerTrace: captureTrace(wrapper) });
      const text = (): string => textKnownFor(repeated, args) ?? consoleText(call.printed ?? args);
      return holdOutput(repeated, () => ({ text: text(), send })) ? undefined : callOn();
    }
    const raised = raiseConsoleCall(call);
    const { fault, reading } = raised;
    if (holdOutput(raised, () => ({ text: reading.text ?? '', send }))) return undefined;
    // Formatting runs the user's hooks, so either this library does it or the console, and never both.
    if (reading.text !== undefined && key !== 'assert') return callOn(args.some(isObject) ? [reading.text] : args);
    const result = keepingText(key === 'assert' ? {} : reading, callOn);
    // Read now, while the arguments are as they were logged.
    if (state.file?.runner.reporter.present) void fault?.message;
    return result;
  };
}

/** The text of a fault whose arguments a filter has passed on unchanged. */
function textKnownFor({ fault }: Relay, args: unknown[]): string | undefined {
  const isSame = fault?.args.length === args.length && fault.args.every((arg, index) => Object.is(arg, args[index]));
  return isSame ? fault.reading.text : undefined;
}

/** Wraps a function of the user's, which hears every call as it did before, and keeps its properties. */
function wrapUsers(target: Console, key: string, level: Level, original: Method): Method {
  const who = original.name && original.name !== key ? `your function ${original.name}` : 'your function';
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    endTrial(wrapper, key, args);
    const callOn = (): unknown => hidingOwnFrames(() => original.apply(this ?? target, args));
    if (state.muted || currentRelay() || isNoFault(key, level, args)) return callOn();
    const echo = echoOf(key, args);
    if (echo) markLogged(echo, target);
    const raised: Relay = echo ?? raiseConsoleCall(callOf(target, key, level, args, wrapper));
    const run = (): unknown => relay(raised, callOn);
    if (echo || !raised.fault) return run();
    try {
      return watchingForOutput(run, () => Object.assign(raised, { printed: true }), original);
    } finally {
      // With nothing printed, written or started, it has kept the call to itself, as a mock does.
      if (!raised.printed) amendCourse(raised.fault, { switchedOff: { method: key, by: who } });
    }
  }
  for (const name of Object.keys(original))
    Object.defineProperty(wrapper, name, {
      get: () => read(original, name),
      set: (to) => Reflect.set(original, name, to),
    });
  return wrapper;
}
