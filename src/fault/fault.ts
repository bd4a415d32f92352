import { realClock } from '../platform/clock.js';
import { projectRoot, withoutFolder } from '../platform/paths.js';
import { frameText, resolveTrace, type Site, type Trace } from '../stacks/trace.js';
import type { FaultLocation, Origin } from '../stacks/types.js';
import { isObject, read } from '../values/values.js';
import type { Channel, Fault, Level } from './types.js';

/** What a channel knows of an event. */
export interface FaultEvent {
  level: Level;
  channel: Channel;
  message: string;
  args: readonly unknown[];
  trace: Trace;
  error?: unknown;
  /** These override what `error` and the message say. */
  given?: { [Key in 'name' | 'code' | 'context' | 'deprecation']?: Fault[Key] | undefined };
}

/** The fields that name an error, where they have the right type. */
export function identityOf(error: unknown): Pick<Fault, 'name' | 'code' | 'context'> {
  const name = typeof error === 'function' ? read(error, 'fault') : read(error, 'name');
  const code = read(error, 'code');
  const context = read(error, 'context');
  return {
    name: typeof name === 'string' ? name : undefined,
    code: typeof code === 'string' || typeof code === 'number' ? code : undefined,
    context: isObject(context) ? context : undefined,
  };
}

export function hasDeprecationName(name: string | undefined): boolean {
  return name !== undefined && /Deprecation(Warning|Error)$/.test(name);
}

/** What only a few faults need. It is kept apart because a test may hold 100,000 of the others. */
interface Extras {
  /** The test that had ended when it raised this fault. */
  lateFrom?: string;
  handledLate?: boolean;
  /** A fatal fault that the user's listener or the environment dealt with, so that the runner would not fail on it. */
  handled?: boolean;
  /** It was printed already, or the user has turned its printing off. */
  shown?: boolean;
  /** Gives a fatal fault back to the runner, as if it had never been recorded. */
  release?: () => void;
  /** Text that belongs to it but is no part of the message. */
  detail?: string;
  deprecation?: boolean;
}

const NO_EXTRAS: Readonly<Extras> = Object.freeze({});

/** A fault as the library holds it. */
export class TrackedFault implements Fault {
  level: Level;
  readonly channel: Channel;
  readonly message: string;
  readonly name: string | undefined;
  readonly code: string | number | undefined;
  readonly context: Fault['context'];
  readonly error: unknown;
  readonly args: readonly unknown[];
  readonly time: number;
  claimed = false;
  silenced = false;
  #extras = NO_EXTRAS;
  #trace: Trace;
  #site: Site | undefined;

  constructor({ level, channel, message, args, trace, error, given }: FaultEvent) {
    const identity = error === undefined ? undefined : identityOf(error);
    this.level = level;
    this.channel = channel;
    this.message = message;
    this.name = given?.name ?? identity?.name;
    this.code = given?.code ?? identity?.code;
    this.context = given?.context ?? identity?.context;
    this.error = error;
    this.args = args;
    this.time = realClock().now();
    this.#trace = trace;
    if (given?.deprecation !== undefined) this.mark({ deprecation: given.deprecation });
  }

  get extras(): Readonly<Extras> {
    return this.#extras;
  }

  mark(extras: Extras): void {
    this.#extras = { ...this.#extras, ...extras };
  }

  get deprecation(): boolean {
    const saysSo = this.level !== 'fatal' && /deprecat/i.test(this.message);
    return this.#extras.deprecation ?? (saysSo || hasDeprecationName(this.name));
  }

  get late(): boolean {
    return this.#extras.lateFrom !== undefined;
  }

  get handledLate(): boolean {
    return this.#extras.handledLate === true;
  }

  /** A fatal fault on which the runner would have failed. */
  get unhandled(): boolean {
    return this.level === 'fatal' && !this.#extras.handled;
  }

  get site(): Site {
    this.#site ??= resolveTrace(this.#trace);
    this.#trace = undefined;
    return this.#site;
  }

  get location(): FaultLocation | undefined {
    return this.site.location;
  }

  get origin(): Origin {
    return this.site.origin;
  }

  get stack(): string {
    return this.site.frames.map(frameText).join('\n');
  }

  /** The form in a snapshot: nothing that depends on the time or the machine. */
  toJSON(): object {
    const { level, channel, name, code } = this;
    const message = withoutFolder(this.message, projectRoot());
    const fields = { level, channel, name, code, message, deprecation: this.deprecation || undefined };
    return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
  }
}
