import type { FaultLocation, FaultPlace, Origin } from '../stacks/types.js';

export const LEVELS = ['notice', 'warning', 'error', 'fatal'] as const;
export const CHANNELS = ['console', 'process', 'rejection', 'exception', 'custom', 'stream'] as const;

/**
 * How serious a fault is. `fatal` is an unhandled rejection or an uncaught exception.
 *
 * @example
 * expect(faults).toHaveError({ level: 'fatal' });
 */
export type Level = (typeof LEVELS)[number];

/**
 * The way by which a fault arrived. `custom` is {@link record}, and `stream` needs the option `streams`.
 *
 * @example
 * expect(faults).toHaveWarning({ channel: 'process' });
 */
export type Channel = (typeof CHANNELS)[number];

/**
 * One recorded warning or error.
 *
 * @example
 * console.warn('%d left', 3);
 * expect(faults.last).toMatchObject({ level: 'warning', channel: 'console', message: '3 left' });
 */
export interface Fault {
  readonly level: Level;
  readonly channel: Channel;
  /** A deprecation warning, or a non-fatal message that says so. */
  readonly deprecation: boolean;
  /** The text as a person would see it, fixed at the time of the call, without colours or a stack. */
  readonly message: string;
  readonly name: string | undefined;
  readonly code: string | number | undefined;
  readonly context: Readonly<Record<string, unknown>> | undefined;
  /** The error or rejection value. For the console, the first Error among the arguments. */
  readonly error: unknown;
  /** The raw arguments of the call. */
  readonly args: readonly unknown[];
  /** The titles of the open `console.group`s, outermost first. */
  readonly group: readonly string[];
  /** Where it was raised: the first frame of `stack`. */
  readonly location: FaultLocation | undefined;
  /** The project's own line that a failure shows first: the one that a framework points at, or the nearest on the stack. */
  readonly from: FaultPlace | undefined;
  /** The name of the component that it is about. */
  readonly component: string | undefined;
  /** The source-mapped frames, without those of this library, the runner and Node. */
  readonly stack: string;
  readonly origin: Origin;
  /** When it was raised, in milliseconds since 1970 on the real clock. */
  readonly time: number;
  /** Whether an assertion, `claim`, `allow` or `capture` accounts for it. */
  readonly claimed: boolean;
  /** Whether it was raised after its test had ended. */
  readonly late: boolean;
  /** Whether it was raised under {@link silence}. */
  readonly silenced: boolean;
  /** Whether it is a rejection that got its handler after all. Its level is then `warning`. */
  readonly handledLate: boolean;
}

/** The streams that can be recorded, and the level of their lines. */
export const STREAM_LEVELS = { stderr: 'warning', stdout: 'notice' } as const;
export type StreamName = keyof typeof STREAM_LEVELS;

/** The key that marks a fault or a log, whichever copy of the library made it. */
export const OF_FAULTS = Symbol.for('expect-faults.of-faults');
