import type { Patches } from '../platform/patch.js';
import type { Frame } from '../stacks/frames.js';
import type { Site } from '../stacks/site.js';
import type { FaultPlace } from '../stacks/types.js';

/** What is known of one framework. Each member is optional, and gives nothing for what is not its framework's. */
export interface Framework {
  /** The package whose exports it needs in a page too. */
  readonly needs?: string;
  /** Starts to follow which of its components are running. */
  follow?(loaded: Loaded): Follower;
  /** Called while a fault is being logged, for what can be learnt only then. It has to give plain data. */
  clueNow?(args: readonly unknown[], loaded: Loaded): object | undefined;
  componentOf?(evidence: Evidence<never>): Component | undefined;
  /**
   * A message without the ancestors that the framework prints with it, which change for reasons of their own.
   * Released baselines hold what it gives with `asReleased`, so that must not change.
   */
  withoutAncestors?(message: string, asReleased: boolean): string;
  /** A text as a failure shows it, where the framework prints much more than tells of the mistake. */
  abridged?(text: string, args: readonly unknown[]): string;
  /** Its own text for a warning that somebody else has logged for it, with these arguments. */
  restated?(args: readonly unknown[]): string | undefined;
  /** The explanations and links that are the same in each of its warnings of one kind. */
  readonly advice?: readonly RegExp[];
  /** What its production build may give in the place of this message, where that differs. */
  inProduction?(message: string): string[];
  /** The values and dumps in its warnings, which differ between two occurrences of one mistake. */
  readonly data?: { readonly of: RegExp; readonly parts: readonly RegExp[] };
  /** Whether a thenable stands for work that is done, unless its caller awaits it. */
  isFinished?(thenable: unknown): boolean;
  /**
   * Whether a console call only announces an error, which the framework then throws on or logs.
   * `callers` gives the call's stack as text.
   */
  announces?(args: readonly unknown[], callers: () => string): Announced | undefined;
  /** Starts to learn which errors it throws on, where its logs do not tell. It gives a function that stops this. */
  watch?(): () => void;
  /** For a framework that reports errors to the window while it catches them. */
  readonly caught?: CaughtErrors;
  /** The Promise that it has put in the place of the engine's, if it is loaded. */
  promises?(): PromiseLibrary | undefined;
  /** The function that was under this key before the framework replaced it. */
  unpatched?(target: object, key: string): unknown;
  /** Its package, if DOM events pass through that on their way to a listener. */
  readonly dispatcher?: string;
}

/** What a runner can tell of the modules that a test file has loaded. */
export interface Loaded {
  /** The exports of the last of these packages, each of which depends on the next. It never loads one. */
  loadedPackage?(...names: string[]): unknown;
  /** The project's module that is the first to export this very value. */
  exporterOf?(value: unknown): string | undefined;
}

export interface Follower {
  /** Called before each test, by when the framework may have been loaded. */
  update?(): void;
  remove(): void;
}

export interface Announced {
  error?: unknown;
  /** Where the error is not known: a function that is on its stack, if it was made in the code that has thrown it. */
  madeUnder?: string;
}

/** What there is to read of a fault. */
export interface Evidence<Clue> {
  /** All that the console would print for it, stacks included. */
  text: string;
  /** The framework's summary of it, or an empty string. */
  detail: string;
  site: Site;
  /** That of its error, if it has one. */
  errorSite: Site | undefined;
  /** What `clueNow` gave. */
  clue?: Clue | undefined;
}

/** The component behind a fault. */
export interface Component {
  name: string | undefined;
  /** The project's line that the framework points at. */
  place: Spot | undefined;
  /** Set where that is unknown, and the stack only tells who has set the framework to work. */
  isVague?: boolean;
}

/** A frame, or a place that was found in another way. */
export type Spot = FaultPlace & Partial<Pick<Frame, 'raw'>>;

/** A report of an error to the window, in the current synchronous run. */
export interface ErrorReport {
  readonly error: unknown;
  /** What `guardOf` gave. */
  readonly guard: string | undefined;
  /** Whether it has reached the runner's handling of uncaught errors. */
  escalated?: boolean;
}

export interface CaughtErrors {
  /** Why the framework is running the code that has just thrown, by the frames from the dispatch outward. */
  guardOf(frames: readonly Frame[]): string | undefined;
  /** The earlier report that a new one repeats. */
  repeatedBy<Report extends ErrorReport>(next: ErrorReport, earlier: readonly Report[]): Report | undefined;
  /** The report that a logged text sums up, and whether its error is thrown on to the code that rendered. */
  summarisedBy<Report extends ErrorReport>(
    text: string,
    earlier: readonly Report[],
  ): { report: Report; rethrown: boolean } | undefined;
}

export interface PromiseLibrary {
  readonly name: string;
  /** The same for as long as one copy of it is loaded. */
  readonly identity: unknown;
  isOwn(type: unknown): boolean;
  /** Has `report` called for each rejection that nobody handles. `log` is what the library would do with it. */
  watch(patches: Patches, report: (reason: unknown, log: () => unknown) => unknown): void;
}
