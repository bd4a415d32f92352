import type { TrackedFault } from '../fault/fault.js';
import type { Announced } from '../frameworks/types.js';
import { rejectNatively } from '../time/clock.js';
import type { BlindSpot } from './runner.js';

/** The faults behind a log, and what is known about those that it may lack. */
export interface LogContents {
  faults: TrackedFault[];
  /** Faults of unknown owner that were raised meanwhile. They may belong here. */
  unowned: TrackedFault[];
  /** The latest calls of `console.log` and its kin while notices are off, for a hint. */
  logged?: (readonly unknown[])[];
  /** Fixed when a scope closes. Without it, the channels are asked at the time of an assertion. */
  blindSpots?: BlindSpot[];
  /** The test or file whose future faults still arrive here. */
  owner?: Owner;
}

/** Hears of each new fault in a log. Returning `true` claims it. */
export interface Watcher {
  hear(fault: TrackedFault): unknown;
  /** Set for `allow`, which also covers what its test raises late. */
  allows?: boolean;
  /** Why it has not taken a fault that it may have been meant for. */
  hintFor?(fault: TrackedFault): string | undefined;
}

/** A test, as an adapter describes it. */
export interface TestInfo {
  name: string;
  /** The runner's object, which is the same for every try. */
  identity: object;
  /** The `describe` blocks around it, the file's last. */
  blocks: readonly object[];
  /** Set for `test.fails` and `test.failing`. */
  expectsFailure: boolean;
}

/** A framework's log of an error that it has thrown on. */
export interface ThrownOn extends Announced {
  fault: TrackedFault;
}

/** What a function was given by `util.deprecate`. */
export interface Deprecation {
  message: string;
  code: string | undefined;
}

/** A try of a test, or the test file: whatever faults are charged to. */
export class Owner {
  readonly name: string;
  /** Absent for the file. */
  readonly test: TestInfo | undefined;
  running = true;
  /** Set once its own code is over, while its last rejections land. */
  ending = false;
  /** What its log shows. A running test also sees faults that are charged to the file. */
  readonly contents: LogContents = { faults: [], unowned: [], owner: this };
  /** What it must answer for when it ends. Clearing the log leaves this alone. */
  charged: TrackedFault[] = [];
  readonly watchers = new Set<Watcher>();
  /** Those of the functions that it has called, by their code where they have one. */
  readonly deprecations = new Map<unknown, Deprecation>();
  readonly thrownOn: ThrownOn[] = [];
  /** Errors that fail it when it ends, because throwing them at once would have stopped the code under test. */
  readonly problems: unknown[] = [];
  /** Each is asked at the end for a further problem. */
  readonly finalChecks: ((failedAlready: boolean) => unknown)[] = [];
  /** What kept a strict run from seeing all its faults. */
  blindSpot?: BlindSpot | undefined;
  /** Set once it has read the faults of its log by hand, which claims none of them. */
  hasReadLog = false;
  /** How many snapshots its file had taken when it started. */
  earlierSnapshots = 0;
  /** Set once it is past its limit while its faults are held. */
  overflow?: { limit: number; dropped: number; since: number };
  /** How many faults went on past the limit without being noted. */
  unnoted = 0;

  constructor(test?: TestInfo) {
    this.name = test?.name ?? '';
    this.test = test;
  }
}

/** Runs a predicate or listener of the user's at a fault's call site, where its error must not come out. */
export function guarded(owner: Owner | undefined, callback: () => unknown): boolean {
  try {
    return callback() === true;
  } catch (error) {
    if (!owner) void rejectNatively(error);
    else if (owner.problems.length < 5) owner.problems.push(error);
    return false;
  }
}
