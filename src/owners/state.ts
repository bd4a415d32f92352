import type { AsyncLocalStorage } from 'node:async_hooks';
import type { Channels } from '../channels/install.js';
import type { RunnerTraits } from '../channels/types.js';
import type { TrackedFault } from '../fault/fault.js';
import { shared } from '../platform/shared.js';
import type { LogContents, Owner } from './owner.js';

/** The options that act at the moment a fault is raised. */
export interface LiveOptions {
  readonly notices: boolean;
  readonly echo: boolean;
  readonly limit: number;
  /** Whether any fault can have the `throw` action. If not, no rule has to run at the call site. */
  readonly mayThrow: boolean;
  /** Whether the `throw` action applies to this fault. */
  throws(fault: TrackedFault): boolean;
}

/** The test file that is running. */
export interface TestFile {
  readonly owner: Owner;
  readonly running: Set<Owner>;
  readonly runner: RunnerTraits;
  /** Absent once every `setup` was undone. */
  options: LiveOptions | undefined;
  /** The test of the current async context, for a runner that tracks this itself. */
  currentTest(): Owner | undefined;
  /** The first fault with each message in the tests that have ended, for the hint about sources that warn once. */
  readonly history: Map<string, { fault: TrackedFault; test: string }>;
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
  /** Set once its function has given way to the event loop. */
  suspended?: boolean;
}

export interface Context {
  readonly test?: Owner | undefined;
  readonly scope?: Scope | undefined;
}

interface State {
  file?: TestFile | undefined;
  /** The open scopes, newest first. */
  scopes: Scope[];
  channels?: Channels | undefined;
  /** Outlives the channels, since the last faults are printed after they are gone. */
  print?: Channels['print'];
  storage?: AsyncLocalStorage<Context>;
  /** The context in a runtime that cannot carry one across an `await`. */
  syncContext?: Context | undefined;
  /** Above zero while the environment prints something that must not be recorded. */
  muted: number;
  /** Set while listeners run, so that what they log does not call them again. */
  notifying: boolean;
}

export const state = shared('scopes', (): State => ({ scopes: [], muted: 0, notifying: false }));

/** The test file, while it has a `setup` in force. */
export function activeFile(): TestFile | undefined {
  const { file } = state();
  return file?.options ? file : undefined;
}
