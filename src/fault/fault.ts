import { project, withoutFolder } from '../platform/paths.js';
import { shared } from '../platform/shared.js';
import { gistOf } from '../same/gist.js';
import { frameText } from '../stacks/frames.js';
import { publicPlace } from '../stacks/place.js';
import type { Site } from '../stacks/site.js';
import { callersIn, resolveTrace } from '../stacks/site.js';
import type { Trace } from '../stacks/trace.js';
import type { FaultLocation, FaultPlace, Origin } from '../stacks/types.js';
import { realClock } from '../time/clock.js';
import { isObject, orUndefined, read } from '../values/values.js';
import { hasDeprecationName, saysDeprecated } from './deprecation.js';
import { originOf } from './origin.js';
import type { Course, Custody, Reading, Route } from './parts.js';
import { trailOf } from './trail.js';
import { type Channel, type Fault, type Level, OF_FAULTS } from './types.js';

/** What a channel knows of an event. */
export interface FaultEvent {
  level: Level;
  channel: Channel;
  /** A function marks an event that nothing wants. Nothing is then read of it until somebody asks. */
  message: string | (() => string);
  args: readonly unknown[];
  trace?: Trace;
  error?: unknown;
  /** These override what `error` says. */
  given?: { [Key in 'name' | 'code' | 'context']?: Fault[Key] | undefined };
  reading?: Reading;
  course?: Course;
}

/** The titles of the console groups that are open. The list is replaced and never changed, so faults can share it. */
export const openGroups = shared('groups', (): { titles: readonly string[] } => ({ titles: Object.freeze([]) }));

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

/** A fault as the library tracks it. */
export class TrackedFault implements Fault {
  level: Level;
  readonly channel: Channel;
  readonly message: string = '';
  readonly name: string | undefined;
  readonly code: string | number | undefined;
  readonly context: Fault['context'];
  readonly error: unknown;
  readonly args: readonly unknown[];
  readonly time = realClock.now();
  /** These two are written by owners/claims.ts. */
  readonly claimed: boolean = false;
  readonly silenced: boolean = false;
  readonly #group = openGroups.titles;
  readonly #reading: Reading;
  readonly #course: Course;
  readonly #route: Route = {};
  #trace: Trace;
  #callers: string | undefined;
  #site: Site | undefined;
  #gist: string | undefined;

  constructor({ level, channel, message, args, trace, error, given, reading = {}, course = {} }: FaultEvent) {
    this.level = level;
    this.channel = channel;
    this.error = error;
    this.args = args;
    this.#reading = reading;
    this.#course = course;
    this.#trace = trace;
    if (typeof message === 'string') {
      const identity = error === undefined ? undefined : identityOf(error);
      this.message = message;
      this.name = given?.name ?? identity?.name;
      this.code = given?.code ?? identity?.code;
      this.context = given?.context ?? identity?.context;
      return;
    }
    let text: string | undefined;
    Object.defineProperty(this, 'message', { get: () => (text ??= message()) });
    for (const key of error === undefined ? [] : (['name', 'code', 'context'] as const))
      Object.defineProperty(this, key, { get: () => identityOf(error)[key] });
  }

  get reading(): Readonly<Reading> {
    return this.#reading;
  }

  get course(): Readonly<Course> {
    return this.#course;
  }

  get route(): Readonly<Route> {
    return this.#route;
  }

  get custody(): Custody {
    return this.#course.uncaught?.custody ?? { with: 'nobody' };
  }

  get group(): readonly string[] {
    return this.#group;
  }

  get deprecation(): boolean {
    const saysSo = this.level !== 'fatal' && saysDeprecated(this.message);
    return this.#reading.deprecation ?? (saysSo || hasDeprecationName(this.name));
  }

  get late(): boolean {
    return this.#route.lateFrom !== undefined;
  }

  get handledLate(): boolean {
    return this.#course.uncaught?.handledLate === true;
  }

  /** Whether it is an error that nobody has caught or handled. */
  get unhandled(): boolean {
    const isThrownByNode = this.channel === 'process' && this.#course.uncaught !== undefined;
    return (this.level === 'fatal' || isThrownByNode) && this.custody.with !== 'handler';
  }

  /** Its stack as the engine wrote it. */
  get callers(): string {
    // The trace above a console filter is empty if the call did not come through that filter.
    this.#callers ??= callersIn(this.#trace) || callersIn(this.#reading.innerTrace);
    this.#trace = undefined;
    return this.#callers;
  }

  /** A step of `normalize` that throws is reported by the baseline. */
  get gist(): string {
    this.#gist ??= orUndefined(() => gistOf(this)) ?? gistOf(this, project.root, []);
    return this.#gist;
  }

  get site(): Site {
    this.#site ??= resolveTrace({ stack: this.callers });
    return this.#site;
  }

  get location(): FaultLocation | undefined {
    return this.site.location;
  }

  get from(): FaultPlace | undefined {
    const [lead] = trailOf(this).places;
    return lead && publicPlace(lead);
  }

  get component(): string | undefined {
    return trailOf(this).component;
  }

  get origin(): Origin {
    return originOf(this);
  }

  get stack(): string {
    return this.site.frames.map(frameText).join('\n');
  }

  /** The form in a snapshot: nothing that depends on the time or the machine. */
  toJSON(): object {
    const { level, channel, name, code } = this;
    const message = withoutFolder(this.message, project.root);
    const group = this.group.length > 0 ? this.group : undefined;
    const fields = { level, channel, name, code, message, deprecation: this.deprecation || undefined, group };
    return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
  }
}

Object.defineProperty(TrackedFault.prototype, OF_FAULTS, { value: true });
