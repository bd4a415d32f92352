import type { BlindSpot } from '../channels/types.js';
import type { TrackedFault } from '../fault/fault.js';

/** The faults behind a log, and what is known about those that it may lack. */
export interface LogContents {
  faults: TrackedFault[];
  /** Faults of unknown owner that were raised meanwhile. They may belong here. */
  unowned: TrackedFault[];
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
}

/** A try of a test, or the test file: whatever faults are charged to. */
export interface Owner {
  readonly name: string;
  running: boolean;
  /** What its log shows. A running test also sees faults that are charged to the file. */
  readonly contents: LogContents;
  /** What it must answer for when it ends. Clearing the log leaves this alone. */
  charged: TrackedFault[];
  readonly watchers: Set<Watcher>;
  /** Errors that fail it when it ends, because throwing them at once would have stopped the code under test. */
  readonly problems: unknown[];
  /** Each is asked at the end for a further problem. */
  readonly finalChecks: ((failedAlready: boolean) => Error | undefined)[];
  /** Set once it is past its limit. */
  overflow?: { limit: number; dropped: number; since: number };
}

export function createOwner(name: string): Owner {
  const contents: LogContents = { faults: [], unowned: [] };
  const owner = {
    name,
    running: true,
    contents,
    charged: [],
    watchers: new Set<Watcher>(),
    problems: [],
    finalChecks: [],
  };
  contents.owner = owner;
  return owner;
}

/** Runs a predicate or listener of the user's at a fault's call site, where its error must not come out. */
export function guarded(owner: Owner | undefined, callback: () => unknown): boolean {
  try {
    return callback() === true;
  } catch (error) {
    if (!owner) void Promise.reject(error);
    else if (owner.problems.length < 5) owner.problems.push(error);
    return false;
  }
}
