import type { Trace } from '../stacks/trace.js';

/** Stands in a message for a part of any length. */
export const UNREAD = '\0';

/** Output that is held back from the console, a stream or Node. */
export interface Output {
  /** What would have been printed. Where it is absent, the fault's own text stands for it. */
  text?: string;
  /** Prints the text that it is given or, where the original must go on unchanged, that. */
  send(text: string): void;
}

/** What the library knows of a fault beside its public fields. */
export interface Notes {
  /** All that the console would print for it, stacks included. */
  text?: string;
  /** Text that belongs to it but is no part of the message, such as a framework's summary. */
  detail?: string;
  /** Overrides what the name and the message say. */
  deprecation?: boolean | undefined;
  /** The try of the test that it is charged to. */
  test?: { name: string; identity: object } | undefined;
  /** The test that had ended when it raised this fault. */
  lateFrom?: string;
  /** Set while its output is held. It is empty where the environment would print nothing. */
  held?: Output[] | undefined;
  /** A flag of Node's or a filter of the user's keeps it from being printed, so it fails nothing. */
  switchedOff?: boolean;
  /** Printing it shows nothing, as under Node's `--no-warnings`. */
  hidden?: boolean;
  /** The console method, and the function of the user's there, that kept it to itself. */
  keptBy?: [key: string, who: string];
  /** A spy has passed it on. */
  spied?: boolean;
  /** It may be an error too: before Node 22, `console.warn` and `console.error` are one function inside. */
  levelUnknown?: boolean;
  /** It may be a rejection too: Playwright does not always tell one from an exception. */
  channelUnknown?: boolean;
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
  /** What a page's message reads as where less is known of its values. Patterns and baselines match these too. */
  otherMessages?: string[];
  /** Of a page's object that could not be read whole: its message, with `UNREAD` for each part that is not certain. */
  partlyRead?: string;
  /** It is a framework's log of an error, which that then throws on. */
  announces?: boolean;
  /** That error has reached an assertion. */
  asserted?: boolean;
  /** The message with which a framework has announced this error. Patterns match it too. */
  announcedAs?: string;
  /** It was thrown at its call site. */
  thrown?: boolean;
  /** Its entry in the message of a failed assertion. */
  listedAs?: string;

  // The rest is for errors that nobody caught.

  /** A listener of the user's or the environment has dealt with it, so the runner would not fail on it. */
  handled?: boolean;
  /** The environment prints something for it although it is handled, as jsdom does. */
  printed?: boolean;
  /** It has come on the console too, after it was raised. */
  logged?: boolean;
  handledLate?: boolean;
  /** A deprecation that Node has thrown, under `--throw-deprecation`. */
  thrownByNode?: boolean;
  /** Node reported it early, because this library waited for that at the start or end of a test. */
  early?: boolean;
  /** It was reported early, and was still unhandled when Node would have reported it. */
  overdue?: boolean;
  /** No retry would have made the runner forget it. */
  failsRun?: boolean;
  /** Set while it is kept from the runner. It gives the error to the runner after all. */
  escalate?: (() => void) | undefined;
  /** The runner has got it. */
  withRunner?: boolean;
}
