import type { AsyncLocalStorage } from 'node:async_hooks';
import type { TrackedFault } from '../fault/fault.js';
import type { StreamName } from '../fault/types.js';
import { shared } from '../platform/shared.js';
import { fullTurn } from '../time/clock.js';
import { sparingTicks } from '../time/next-tick.js';
import type { Result } from '../values/result.js';
import { during } from '../values/values.js';
import type { LogContents, Owner, Watcher } from './owner.js';
import type { BlindSpot, RunnerTraits, Tap } from './runner.js';

/** The options that act at the moment a fault is raised. */
export interface LiveOptions {
  /** Whether these options by themselves want every fault held until its test ends. */
  readonly holds: boolean;
  readonly notices: boolean;
  readonly browserIssues: boolean;
  readonly streams: readonly StreamName[];
  readonly echo: boolean;
  readonly oncePer: 'process' | 'test';
  readonly limit: number;
  readonly baseline: string | undefined;
  readonly results: readonly ((value: unknown) => Result<unknown> | undefined)[];
  /** Whether the `throw` action applies to a fault. It is absent where no fault can have that action. */
  readonly throws: ((fault: TrackedFault) => boolean) | undefined;
}

export interface AllowCall {
  query: { text(): string; readonly fields: Readonly<Record<string, unknown>>; test(fault: TrackedFault): boolean };
  /** Its stack as the engine wrote it. */
  callers: string;
  isUsed: boolean;
}

/** The test file that is running. */
export interface TestFile {
  readonly owner: Owner;
  readonly running: Set<Owner>;
  readonly runner: RunnerTraits;
  /** Above zero while the last errors of an earlier test or `beforeAll`, which nobody has waited for, may yet arrive. */
  readonly unlanded: number;
  /** Absent once every `setup` was undone. */
  options: LiveOptions | undefined;
  /** What `faults.allow` has allowed for the tests of a `describe` block, or of the file. */
  readonly allowed: { block: object; watcher: Watcher }[];
  /** Each call of `faults.allow`. */
  readonly allowCalls: AllowCall[];
  /** The first few faults of each test that has ended, for the hint about sources that warn once. */
  readonly history: { fault: TrackedFault; test: string }[];
}

/** What a scope does with the faults that it sees. */
export interface ScopeRules {
  /** `watch` also sees what the rest of its test raises; `hide` and `pass` act on their own async context. */
  readonly kind: 'watch' | 'hide' | 'pass';
  /** Whether it keeps this fault from the scopes and the log around it. */
  takes?(fault: TrackedFault): boolean;
  /** Whether it is waiting for this fault, which spares it from the `throw` action. */
  expects?(fault: TrackedFault): boolean;
  /** Whether to throw at the call site of a fault that it has taken. */
  throwsOn?(fault: TrackedFault): boolean;
}

export interface Scope extends ScopeRules {
  readonly parent: Scope | undefined;
  readonly owner: Owner | undefined;
  readonly contents: LogContents;
  /** The faults that it has not taken, and may want yet: those that came while it was paused, and uncaught errors. */
  readonly passedOver: TrackedFault[];
  /** Set while it has given its result, and waits to learn whether its caller awaits that too. */
  paused?: boolean;
  /** Set once its function has given way to the event loop. */
  suspended?: boolean;
  /** Set where its assertion has failed. That failure shows its faults, so they stay held. */
  failed?: boolean;
}

/** What travels with the async context. */
export interface Context {
  readonly test?: Owner | undefined;
  readonly scope?: Scope | undefined;
  /** Outside tests: the `describe` block, where the runner may run several at once. */
  readonly block?: object;
}

interface State {
  file?: TestFile | undefined;
  /** Whether the current test file has loaded `faults` or the fixture. */
  logLoaded: boolean;
  /** The open scopes, newest first. */
  scopes: Scope[];
  taps?: Tap[] | undefined;
  storage?: { carrier: AsyncLocalStorage<Context>; stop(): void } | undefined;
  /** The context in a runtime that cannot carry one across an `await`. */
  syncContext?: Context | undefined;
  /** Set while the environment prints something that must not be recorded. */
  muted: boolean;
  /** Set while listeners run, so that what they log does not call them again. */
  notifying: boolean;
}

export const state = shared('state', (): State => ({ logLoaded: false, scopes: [], muted: false, notifying: false }));

/** The test file, while it has a `setup` in force. */
export function activeFile(): TestFile | undefined {
  return state.file?.options ? state.file : undefined;
}

/** Whether the test file wants all its faults held, because an assertion or its options may yet decide on them. */
export function fileHolds(): boolean {
  const options = state.file?.options;
  return options !== undefined && (options.holds || state.logLoaded);
}

/** Whether anything wants faults at this moment. */
export function anythingHolds(): boolean {
  return state.scopes.length > 0 || fileHolds();
}

/** Waits until the faults that are on their way have been recorded. */
export function faultsArrived(): Promise<void> {
  return state.file?.runner.arrivals?.() ?? unfelt(fullTurn());
}

/** Makes a wait of this library's safe beside a fake clock. */
export function unfelt(wait: Promise<void>): Promise<void> {
  return sparingTicks(wait, state.file?.running.size ?? 0);
}

export function flushTaps(): void {
  for (const tap of state.taps ?? []) tap.flush?.();
}

export function currentBlindSpots(): BlindSpot[] {
  return state.taps?.flatMap((tap) => tap.blindSpots?.() ?? []) ?? [];
}

/** Runs the environment's own printing, which may call a wrapped method again. */
export function unrecorded<T>(fn: () => T): T {
  return during(state, 'muted', true, fn);
}
