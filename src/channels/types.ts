import type { TrackedFault } from '../fault/fault.js';
import type { Channel, Level } from '../fault/types.js';
import type { Echoes } from './echoes.js';

/** What the channels must know of the runner's own handling of unhandled errors. */
export interface RunnerTraits {
  /** Whether this listener for `uncaughtException` or `unhandledRejection` is the runner's. */
  ownsListener(listener: unknown): boolean;
  /** Whether the runner stands back once the user listens for the event too. */
  yieldsToListeners: boolean;
  /** Whether a thrown value is one of the runner's failed assertions. */
  isAssertion(error: unknown): boolean;
  /** Whether the current call of `console.error` is the runner repeating a window error. */
  isEcho?: (() => boolean) | undefined;
  /** A channel for events that only this runner has. */
  extraTap?: TapFactory | undefined;
}

/** Where channels send their faults. */
export interface Sink {
  /**
   * Asked before a fault is built. `pass` leaves the event to the environment, and `drop` discards it because the test
   * is already failing on its limit.
   */
  admit(hasCallSite: boolean): 'record' | 'pass' | 'drop';
  /** Gives `false` if nobody took the fault, so that the event must go on as if unrecorded. */
  deliver(fault: TrackedFault, hasCallSite: boolean): boolean;
  /** Runs the environment's own printing, which may call a patched method again. */
  unrecorded<T>(fn: () => T): T;
  readonly runner: RunnerTraits;
}

/** Faults that cannot be seen at present. */
export interface BlindSpot {
  channels: readonly Channel[];
  levels: readonly Level[];
  onlyDeprecations?: boolean;
  problem: string;
  solution: string;
}

/** An installed channel. */
export interface Tap {
  blindSpots?(): BlindSpot[];
  /** Takes its place again where the user has put the original back. */
  repair?(): void;
  remove(): void;
}

export type TapFactory = (sink: Sink, echoes: Echoes) => Tap;

export function replacedByMock(name: string, channels: Channel[], levels: Level[]): BlindSpot {
  return {
    channels,
    levels,
    problem: `${name} is replaced by a mock, so what goes through it may not be recorded.`,
    solution: `Restore ${name} before this assertion, assert on the mock itself, or narrow the pattern's channel or level.`,
  };
}
