import type { Channel, Level } from '../fault/types.js';
import type { Loaded } from '../frameworks/types.js';
import type { Owner } from './owner.js';

/** What the core must know of a runner while a test file runs. */
export interface RunnerTraits extends Loaded {
  /** Whether the runner stands back from an unhandled error once the user listens for that event too. */
  yieldsToListeners: boolean;
  /** Whether an unhandled error waits for the end of this owner even where nothing else wants faults. */
  holdsUnhandled(owner: Owner): boolean;
  /** Whether the error that is arriving would fail the run, even if a retry of this owner passes. */
  failsRun?(owner: Owner): boolean;
  /** Whether a setting of the user's has a say in unhandled errors, so that the runner has to decide on them. */
  hasSwitch?(): boolean;
  /** The test of the current async context, for a runner that tracks this itself. */
  currentTest?(): Owner | undefined;
  /** Outside tests: the `describe` block whose body or hook is running, and those around it, the file's last. */
  currentBlocks(): readonly object[];
  /** Whether the current call of `console.error` is the runner repeating a window error, of which one may just have come. */
  isEcho?(followsError: boolean): boolean;
  /**
   * Set where the code under test runs in another process, so that only `tap` is installed. It resolves once what that
   * code has raised so far was recorded.
   */
  arrivals?(): Promise<void>;
  /** Installs what only this runner needs. */
  tap?(): Tap;
  /** Tells `noteAsserted` of what reaches the runner's matchers. */
  tapAssertions?(): Tap[];
  /** The runner's `expect`, for its equality. */
  readonly expect?: { arrayContaining(sample: never[]): unknown };
  readonly reporter: { readonly present: boolean; willBeRead(): boolean };
}

/** Faults that cannot be seen at present. */
export interface BlindSpot {
  channels: readonly Channel[];
  levels: readonly Level[];
  onlyDeprecations?: boolean;
  /** Whether nothing can be hidden there after all. It may run code of the user's, so only an assertion asks. */
  isClosed?(): boolean;
  /** Set where those faults never come while a sync function runs. */
  onlyLater?: boolean;
  /**
   * Set if it fails a strict test, to the code by which a rule can accept it. A mock does not: what it takes, the user
   * has silenced on purpose.
   */
  failsStrict?: string;
  problem: string;
  solution: string;
}

/** An installed channel. */
export interface Tap {
  blindSpots?(): BlindSpot[];
  /** Fits itself to what is wanted now, and takes its place again where the user has put something else. */
  update?(): void;
  /** Gives back what it has wrapped only for the time of a test's own function. */
  stepBack?(): void;
  /** Records what it has seen only in part, such as a line without its end. */
  flush?(): void;
  remove?(): void;
}

export function replacedByMock(name: string, channels: Channel[], levels: Level[]): BlindSpot {
  return {
    channels,
    levels,
    problem: `${name} is replaced by a mock, so what goes through it may not be recorded.`,
    solution: `Restore ${name} before this assertion, assert on the mock itself, or narrow the pattern's channel or level.`,
  };
}
