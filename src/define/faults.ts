import { orUndefined, read } from '../values/values.js';

type NotAName = '' | `${string}${' ' | ',' | ':' | '.' | '-' | '"' | "'" | '{'}${string}`;

type Placeholders<Template> = Template extends `${string}{${infer Key}}${infer Rest}`
  ? Exclude<Key, NotAName> | Placeholders<Rest>
  : never;

/** One key for each `{placeholder}` of a template. A template without any takes any context. */
type ContextOf<Template> = [Placeholders<Template>] extends [never]
  ? Record<string, unknown>
  : { [Key in Placeholders<Template>]: unknown };

/**
 * One case of {@link defineFaults}: a message template, or an object with one.
 *
 * @example
 * const badInput = { message: 'cannot read {field}', code: 400, type: TypeError } satisfies FaultSpec;
 */
export type FaultSpec =
  | string
  | {
      message: string;
      /** The default is the case's full name. */
      code?: string | number;
      /** The class of its errors. */
      type?: new (
        message: string,
      ) => Error;
      /** Makes `warn` raise a DeprecationWarning. */
      deprecation?: boolean;
    };

/**
 * The error that a fault case makes.
 *
 * @example
 * const error: NamedFault = Job.NotReady({ type: 'Import', status: 'new' });
 * error.fault; // 'Job.NotReady'
 */
export interface NamedFault<Name extends string = string, Context = Record<string, unknown>> extends Error {
  readonly fault: Name;
  readonly code: string | number;
  readonly context: Context;
  readonly suppressed?: readonly unknown[];
}

interface Related {
  /** The error that led to this one. */
  cause?: unknown;
  /** Other errors that this one stands for, or that were raised while it was handled. */
  suppressed?: readonly unknown[];
}

/**
 * A named fault. Call it for an Error, return it as a plain value, or raise it as a warning. It is also a pattern.
 *
 * @example
 * throw Job.NotReady({ type, status }, { cause });
 * return Job.NotReady;
 * Job.OldCall.warn();
 */
export interface FaultCase<Name extends string = string, Context = Record<string, unknown>, Base = Error> {
  (context?: Context, related?: Related): Base & NamedFault<Name, Context>;
  /** The full name, such as `Job.NotReady`. */
  readonly fault: Name;
  readonly code: string | number;
  /** Only an error has one. */
  readonly context?: undefined;
  /** The message without a context. */
  readonly message: string;
  /** Whether a value is this case, or an error that it made. */
  is(value: unknown): value is (Base & NamedFault<Name, Context>) | FaultCase<Name, Context, Base>;
  /** Raises it with `process.emitWarning`, or with `console.warn` in a browser. */
  warn(context?: Context, related?: Related): void;
}

type CaseOf<Name extends string, Spec> = FaultCase<
  Name,
  ContextOf<Spec extends { message: infer Template } ? Template : Spec>,
  Spec extends { type: new (message: string) => infer Base } ? Base : Error
>;

/**
 * The options of {@link defineFaults}.
 *
 * @example
 * const options: DefineOptions = { translate: (key, context) => catalogue[key]?.format(context) };
 */
export interface DefineOptions {
  /** Gives the text for a key such as `Job.NotReady`. Where it gives no string or throws, the template is used. */
  translate?(key: string, context: Record<string, unknown>): unknown;
}

const PLACEHOLDER = /\{([\p{L}\d_$]+)\}/gu;

/**
 * Defines a group of named faults, once, for the code that raises them and the tests that expect them.
 *
 * @example
 * const Job = defineFaults('Job', {
 *   NotReady: "{type} is not ready (status is '{status}')",
 *   BadInput: { message: 'cannot read {field}', code: 400, type: TypeError },
 *   OldCall: { message: 'run(string) is going away', deprecation: true },
 * });
 */
export function defineFaults<Group extends string, const Specs extends Record<string, FaultSpec>>(
  group: Group,
  specs: Specs,
  options?: DefineOptions,
): { readonly [Key in keyof Specs & string]: CaseOf<`${Group}.${Key}`, Specs[Key]> };
export function defineFaults(group: string, specs: Record<string, FaultSpec>, options: DefineOptions = {}): object {
  if (typeof group !== 'string' || !group || !specs) {
    throw new TypeError("defineFaults needs a name and the cases: defineFaults('Job', { NotReady: 'not ready' }).");
  }
  return Object.fromEntries(
    Object.entries(specs).map(([key, spec]) => [key, defineCase(`${group}.${key}`, spec, options)]),
  );
}

function defineCase(fault: string, spec: FaultSpec, { translate }: DefineOptions): unknown {
  const {
    message: template,
    code = fault,
    type = Error,
    deprecation,
    ...rest
  } = typeof spec === 'string' ? { message: spec } : { ...spec };
  const [stray] = Object.keys(rest);
  if (stray || typeof template !== 'string' || typeof type !== 'function') {
    const problem = stray ? `has the unknown key "${stray}"` : 'is malformed';
    throw new TypeError(`${fault} ${problem}. Write a message template, or { message, code?, type?, deprecation? }.`);
  }

  function messageFor(context: Record<string, unknown>): string {
    if ([...template.matchAll(PLACEHOLDER)].some(([, key = '']) => context[key] === undefined)) return fault;
    // Building a message must never hide the fault that it is about.
    const translated = orUndefined(() => translate?.(fault, context));
    const fill = (placeholder: string, key: string): string => orUndefined(() => String(context[key])) ?? placeholder;
    const text = typeof translated === 'string' ? translated : template.replace(PLACEHOLDER, fill);
    return text ? `${fault}: ${text}` : fault;
  }

  function build(
    caller: () => unknown,
    context: Record<string, unknown> = {},
    related: Related = {},
    name?: string,
  ): Error {
    const { cause, suppressed } = related;
    const error = Object.assign(
      new type(messageFor(context)),
      { fault, code, context },
      suppressed && { suppressed },
      name && { name },
    );
    if (cause !== undefined)
      Object.defineProperty(error, 'cause', { value: cause, writable: true, configurable: true });
    // WebKit fills in an error's place when that is first read, and would then overwrite the stack.
    read(error, 'line');
    Error.captureStackTrace?.(error, caller);
    return Object.assign(error, deprecation && { deprecation });
  }

  function warn(context?: Record<string, unknown>, related?: Related): void {
    const warning = build(warn, context, related, deprecation ? 'DeprecationWarning' : 'Warning');
    const node = globalThis.process;
    if (!node?.emitWarning) {
      console.warn(warning);
      return;
    }
    try {
      node.emitWarning(warning);
    } catch (error) {
      // Node refuses an Error from a sandbox, such as Jest's.
      if (read(error, 'code') !== 'ERR_INVALID_ARG_TYPE') throw error;
      node.emitWarning(warning.message, warning.name, String(code));
    }
  }

  function create(context?: Record<string, unknown>, related?: Related): Error {
    // As a tail call, this would leave WebKit no frame to cut the stack at.
    const error = build(create, context, related);
    return error;
  }

  const is = (value: unknown): boolean => read(value, 'fault') === fault;
  Object.defineProperties(create, { name: { value: fault }, message: { get: () => messageFor({}) } });
  return Object.assign(create, { fault, code, is, warn, toString: () => fault }, deprecation && { deprecation });
}
