import type { Count } from '../baseline/types.js';
import type { Channel, Level } from '../fault/types.js';
import { OUTCOMES, type Outcome } from '../policy/types.js';
import type { FaultLocation, FaultPlace, Origin } from '../stacks/types.js';

// The plain data of a test file: as its worker sends it, and once place.ts has made places of its stacks. Paths are
// absolute until the report makes them relative.

/**
 * A source-mapped frame of a stack.
 *
 * @example
 * const ownFrames = fault.stack.filter((frame) => frame.kind === 'project');
 */
export interface ReportedFrame extends FaultLocation {
  /** The function, or an empty string. */
  name: string;
  kind: 'project' | 'dependency';
}

/**
 * An error or other value that a fault holds as its cause, or has suppressed.
 *
 * @example
 * for (let link = fault.cause; link; link = link.cause) console.log(link.message);
 */
export interface ReportedError {
  name?: string | undefined;
  code?: string | number | undefined;
  message: string;
  /** As JSON: what that cannot hold is given as text, and what is very long or deep is cut. */
  context?: unknown;
  stack: ReportedFrame[];
  cause?: ReportedError | undefined;
  suppressed?: ReportedError[] | undefined;
}

export interface FaultData extends ReportedError {
  /** The full name of the test. Absent for a fault at import, in `beforeAll` or in `afterAll`. */
  test?: string | undefined;
  outcome: Outcome;
  /** Set where it was `printed`, and a filter, a mock or a setting of the user's kept that from the terminal. */
  hidden?: true | undefined;
  /** The message less what changes for reasons of its own, where that differs. Reports of earlier releases lack it. */
  gist?: string | undefined;
  /** That of the rule or baseline entry that decided. */
  reason?: string | undefined;
  level: Level;
  channel: Channel;
  deprecation: boolean;
  origin: Origin;
  location?: FaultLocation | undefined;
  /** The titles of the open `console.group`s. */
  group?: string[] | undefined;
  /** The project's own line that a failure shows first. Reports of earlier releases lack it. */
  from?: FaultPlace | undefined;
  /** The component that it is about. */
  component?: string | undefined;
  /** The project's line that the framework points at: the markup, or where the component threw. */
  componentLocation?: FaultLocation | undefined;
  /** Where an error that was logged had been made. */
  errorStack?: ReportedFrame[] | undefined;
  /** The arguments of the call as text, long ones shortened. */
  args: string[];
  /** In milliseconds since 1970. */
  time: number;
  late: boolean;
}

export type Totals = Partial<Record<Outcome, number>>;

export function addTotals(all: readonly Totals[]): Totals {
  const sums = OUTCOMES.map((outcome) => [outcome, all.reduce((sum, totals) => sum + (totals[outcome] ?? 0), 0)]);
  return Object.fromEntries(sums.filter(([, sum]) => sum !== 0));
}

/**
 * A rule that excuses faults, or a call of `allow`.
 *
 * @example
 * const dead = (report.unused ?? []).filter((exemption: Exemption) => exemption.kind === 'rule');
 */
export interface Exemption {
  kind: 'rule' | 'allow';
  /** Its pattern as text. */
  match: string;
  /** Of a rule: its place in the list, from 0. */
  index?: number | undefined;
  reason?: string | undefined;
  /** Of a call. */
  location?: FaultLocation | undefined;
  used: boolean;
  /** Why it cannot match under the options. */
  hindrance?: string | undefined;
}

/** In a strict file: in `tests` of its `of` tests, a console function of the user's kept calls to itself. */
export interface Mocked {
  methods: string[];
  tests: number;
  of: number;
  /** How many, by function. With 0 it could not be watched. Reports of earlier releases lack this. */
  calls?: Record<string, number>;
}

export interface FileData {
  root: string;
  path: string;
  /** The runner did not finish the file. */
  abandoned: boolean;
  /** The names of the tests that its own code has skipped, and not a filter. */
  skipped: string[];
  baseline?: string | undefined;
  /** What a baseline would have to hold for this run of the file. */
  counts: Count[];
  faults: FaultData[];
  exemptions: Exemption[];
  mocked?: Mocked | undefined;
  /** The faults that were counted but not sent. */
  omitted: Totals;
}

/** Here and below, a stack is the text that `callersIn` gives. */
export interface SentError extends Omit<ReportedError, 'stack' | 'cause' | 'suppressed'> {
  stack: string;
  cause?: SentError | undefined;
  suppressed?: SentError[] | undefined;
}

type Placed = 'origin' | 'location' | 'from' | 'component' | 'componentLocation' | 'errorStack';

export interface SentFault extends SentError, Omit<FaultData, keyof ReportedError | Placed> {
  /** Set where it has an error. */
  errorStack?: string | undefined;
  authorStack?: string | undefined;
  /** What the frameworks go by. The text is left out where it is the message. */
  evidence: { text?: string; detail?: string; clue?: string | undefined; blamesCaller?: boolean | undefined };
}

export interface SentFile extends Omit<FileData, 'faults' | 'exemptions'> {
  faults: SentFault[];
  exemptions: (Exemption & { callers?: string })[];
  /** The option `wrappers`, with a RegExp as its source and flags. */
  wrappers: (string | [string, string])[];
  /** The files of components that it has loaded. */
  loaded: string[];
  /** The names of those that have run, by their files. */
  components: Record<string, string>;
}
