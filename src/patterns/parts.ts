import { unrecorded } from '../owners/state.js';
import {
  classOf,
  entriesOf,
  isInstance,
  isNative,
  isObject,
  orUndefined,
  prototypesOf,
  read,
} from '../values/values.js';

// What there is to compare of an error, and of the objects inside one that the runners' equality cannot look into.

export type Parts = Record<PropertyKey, unknown>;

/** The stack, and the further keys under which some engines keep an error's place. */
const PLACE: PropertyKey[] = Object.getOwnPropertyNames(new Error());

/** The signs of a collection, a DOM node, a date and a function. */
const KNOWN_TO_RUNNERS = [Symbol.iterator, 'nodeType', 'getTime', 'call'];

/** An error's name, message, cause, own fields and the getters of its class. Where it was made is no part of it. */
export function partsOfError(error: Error): Parts {
  const isData = (key: PropertyKey): boolean =>
    (key !== Symbol.toStringTag && Object.prototype.propertyIsEnumerable.call(error, key)) ||
    (typeof key === 'string' &&
      !PLACE.includes(key) &&
      typeof Object.getOwnPropertyDescriptor(error, key)?.value !== 'function');
  return partsUnder(error, ['name', 'message', 'cause', ...Reflect.ownKeys(error).filter(isData), ...gettersOf(error)]);
}

/** The parts of an object inside an error, where those are not just its fields. */
export function partsOfField(value: unknown): Parts | undefined {
  if (!isObject(value) || prototypesOf(value).length <= 1) return undefined;
  // Of a connection, what was sent is data. Its flags, buffers and sockets only tell how far it has got.
  if (typeof value.pipe === 'function' && typeof value.on === 'function') {
    const isData = ([key, part]: [PropertyKey, unknown]): boolean =>
      /^[a-z]/.test(String(key)) && (typeof part === 'string' || typeof part === 'number');
    return Object.fromEntries(entriesOf(value).filter(isData));
  }
  if (KNOWN_TO_RUNNERS.some((key) => key in value)) return undefined;
  if (isInstance(value, ArrayBuffer)) return { bytes: new Uint8Array(value as never) };
  // A Response, a URL or a class with private fields shows its state by getters, or else by its form as JSON or text.
  const [keys, getters] = [Object.keys(value), gettersOf(value)];
  if (getters.length > 0) return partsUnder(value, [...keys, ...getters]);
  const form =
    keys.length === 0 ? ['toJSON', 'toString'].find((key) => value[key] && !isNative(value[key])) : undefined;
  return form === undefined ? undefined : { [form]: orUndefined(() => (value[form] as () => unknown)()) };
}

export function partsUnder(value: unknown, keys: PropertyKey[]): Parts {
  // A getter that makes a new one of the same class each time would lead on for ever.
  const isDerived = (key: PropertyKey, part: unknown): boolean =>
    isObject(part) && part.constructor === read(value, 'constructor') && read(value, key) !== part;
  // One may also warn of its own deprecation, which the test has not asked for.
  return unrecorded(() => {
    const parts = [...new Set(keys)].map((key) => [key, read(value, key)] as const);
    return Object.fromEntries(parts.filter(([key, part]) => part !== undefined && !isDerived(key, part)));
  });
}

/** Those of a DOMException give its name, its message and in Firefox its place, and those of an Event its time. */
function gettersOf(value: object): string[] {
  const classes = prototypesOf(value).filter((each) => !/^(DOMException|Event)$/.test(classOf(each) ?? ''));
  const members = classes.flatMap((each) => Object.entries(Object.getOwnPropertyDescriptors(each)));
  return members.flatMap(([key, { get }]) => (get && !['constructor', '__proto__', 'stack'].includes(key) ? key : []));
}
