import type { Trace } from '../stacks/trace.js';

// What the library knows of a fault beside its public fields. A fault gives each part to be read, and one folder writes it.

/** Stands in a message for a part of any length. */
export const UNREAD = '\0';

/** What the event says, and where it comes from. The channels write it. */
export interface Reading {
  /** All that the console would print for it, stacks included. */
  text?: string;
  /** Text that belongs to it but is no part of the message, such as a framework's summary. */
  detail?: string;
  /** Overrides what the name and the message say. */
  deprecation?: boolean | undefined;
  /**
   * A warning may be an error: before Node 22, `console.warn` and `console.error` are one function inside. An exception
   * may be a rejection: Playwright does not always tell.
   */
  unsureOf?: 'level' | 'channel';
  /** The stack below a console filter of the user's, above which the fault's own starts; or a page's before its maps. */
  innerTrace?: Trace;
  /** The stack of the call of `util.deprecate` that made the function which has raised it. */
  authorTrace?: Trace;
  /** It was given a `ctor`, so its error's stack starts at the line to fix. */
  blamesCaller?: boolean | undefined;
  /** What a framework knew at the moment of the call. */
  clue?: string | undefined;
  /** Its message as the portable formatter gives it, where that may differ. Patterns and baselines match it too. */
  portableMessage?: string;
  /** Its message as a framework has announced it, or as a page's reads where less is known. Patterns match these too. */
  otherMessages?: readonly string[];
  /** Of a page's object that could not be read whole: its message, with `UNREAD` for each part that is not certain. */
  partlyRead?: string;
}

/** What the environment does with the event. The channels write it. */
export interface Course {
  /** A flag of Node's, or a function of the user's on this console method, keeps it from being printed. */
  switchedOff?: boolean | { method: string; by: string };
  /** Printing it shows nothing, as under Node's `--no-warnings`. */
  hidden?: boolean;
  /** A spy has passed it on. */
  spied?: boolean;
  /** It is a framework's log of an error, which that then throws on. */
  announces?: boolean;
  /** Of an error that nobody caught. A warning becomes one if Node throws it, under `--throw-deprecation`. */
  uncaught?: Readonly<Uncaught>;
}

export interface Uncaught {
  custody: Custody;
  /**
   * Node reported it `early`, because this library waited for that at the start or end of a test. It is `overdue` if it
   * was still unhandled when Node would have reported it.
   */
  timing?: 'early' | 'overdue' | undefined;
  /** It has come on the console too, after it was raised. */
  logged?: boolean;
  handledLate?: boolean;
}

/** Who has an uncaught error. */
export type Custody = Readonly<
  /** A listener of the user's or the environment, so the runner would not fail on it. jsdom prints it all the same. */
  | { with: 'handler'; isPrinted: boolean }
  /** It is kept from the runner until `give` is called. It is final if no retry would have made the runner forget it. */
  | { with: 'library'; give(): void; isFinal: boolean }
  | { with: 'runner' }
  /** The runner never hears of it. */
  | { with: 'nobody' }
>;

/** Where the fault has gone. `routing` writes it. */
export interface Route {
  /** The try of the test that it is charged to. */
  test?: { name: string; identity: object } | undefined;
  /** The test that had ended when it raised this fault. */
  lateFrom?: string;
  /** Set while its output is held. It is empty where the environment would print nothing. */
  held?: readonly Output[] | undefined;
  /** It was thrown at its call site. */
  thrown?: boolean;
}

/** Output that is held back from the console, a stream or Node. */
export interface Output {
  /** What would have been printed. Where it is absent, the fault's own text stands for it. */
  text?: string;
  /** Prints the text that it is given or, where the original must go on unchanged, that. */
  send(text: string): void;
}
