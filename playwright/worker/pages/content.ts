import { UNREAD } from '../../../src/fault/parts.js';
import { portableInspect } from '../../../src/text/inspect.js';

// Rebuilds a value of the page from what Chromium's protocol tells of it. The page notices nothing of that.

/** A value of the page, as the protocol describes it. */
export interface RemoteValue {
  type: string;
  subtype?: string;
  className?: string;
  value?: unknown;
  description?: string;
  objectId?: string;
  /** Its first five fields. */
  preview?: { overflow?: boolean; properties: Field[] } | undefined;
}

interface Field {
  name: string;
  type: string;
  subtype?: string;
  /** As text. An object is only named, and a long string is cut. */
  value?: string;
}

/** What there is to know of an object that was thrown or rejected. */
export interface Content {
  value: object;
  text: string;
  /** The text of its preview, which is all that a page tells once it has gone on to another document. */
  glimpse: string;
  /** Where it could not be read whole, what is certain of its text. */
  partlyRead?: string;
}

/** Sends a command, and gives nothing where no answer comes. */
// biome-ignore lint/suspicious/noExplicitAny: each user names the few fields of the protocol that it reads
export type Ask = (method: string, params: object) => Promise<any>;

const MOST_FIELDS = 20;
const DEEPEST = 2;

/** A value as JSON. Only an object has `fields`. */
interface Outline extends Pick<RemoteValue, 'subtype' | 'className' | 'value'> {
  fields?: [string, Outline][];
}

/** Gives the outline of its `this`, in the page. It reads no getter, and the browser refuses it any side effect. */
const OUTLINE = `function () {
  function outline(value, depth) {
    if (typeof value === 'function') return { subtype: 'function' };
    if (typeof value === 'bigint' || typeof value === 'symbol') return { value: String(value) };
    if (value instanceof Error) return { value: value.name + ': ' + value.message };
    if (typeof value !== 'object' || value === null) return { value };
    const [isArray, className] = [Array.isArray(value), Object.getPrototypeOf(value)?.constructor?.name];
    const isOpened = depth === 0 || (depth <= ${DEEPEST} && (isArray || (className ?? 'Object') === 'Object'));
    const all = Object.entries(isOpened ? Object.getOwnPropertyDescriptors(value) : {});
    const own = all.filter(([, field]) => field.enumerable && 'value' in field).slice(0, ${MOST_FIELDS});
    return { subtype: isArray ? 'array' : undefined, className, fields: own.map(([name, field]) => [name, outline(field.value, depth + 1)]) };
  }
  return outline(this, 0);
}`;

export function isPrimitive(remote: RemoteValue): boolean {
  return 'value' in remote || remote.type === 'undefined';
}

/** What was logged before the session began comes without a preview. */
export async function addPreview(remote: RemoteValue, ask: Ask): Promise<void> {
  const { objectId, preview, type } = remote;
  if (!objectId || preview || type !== 'object') return;
  const itself = { objectId, functionDeclaration: 'function () { return this; }', generatePreview: true };
  remote.preview = (await ask('Runtime.callFunctionOn', itself))?.result.preview;
}

/** The fields of its preview. An error's cause is only named there, and so is left out. */
export function fieldsOf(remote: RemoteValue | undefined): Record<string, unknown> {
  const fields = remote?.preview?.properties ?? [];
  const own = fields.filter(({ name }) => remote?.subtype !== 'error' || name !== 'cause');
  return Object.fromEntries(own.map((field) => [field.name, field.type === 'object' ? field.value : valueIn(field)]));
}

/** It asks at once and only once, since the page may be about to leave its document. */
export async function contentOf(remote: RemoteValue, ask: Ask): Promise<Content | undefined> {
  const { type, subtype, objectId } = remote;
  if (type !== 'object' || !(subtype === undefined || subtype === 'array')) return undefined;
  const isCut = (field: Field): boolean => ['object', 'string'].includes(field.type) && !isExact(field);
  const isShown = remote.preview && !remote.preview.overflow && !remote.preview.properties.some(isCut);
  const call = { objectId, functionDeclaration: OUTLINE, returnByValue: true, throwOnSideEffect: true };
  const [answer] = await Promise.all([isShown || ask('Runtime.callFunctionOn', call), addPreview(remote, ask)]);
  if (!remote.preview) return undefined;

  const shown = remote.preview.properties.filter((field) => field.type !== 'accessor');
  const first = shaped(remote, Object.fromEntries(shown.map((field) => [field.name, valueIn(field)])));
  const glimpse = portableInspect(first, 0, []);
  const outline: Outline | undefined = answer?.result?.value;
  if (isShown) return { value: first, text: glimpse, glimpse };
  if (!outline) return { value: first, text: glimpse, glimpse, partlyRead: certainText(remote, shown) };
  // The preview also has the fields that the browser's own classes keep behind getters.
  const value = shaped(remote, { ...first, ...fieldsIn(outline) });
  return { value, text: portableInspect(value, DEEPEST, []), glimpse };
}

function certainText(remote: RemoteValue, fields: Field[]): string {
  const gap = Symbol('unread');
  const certain = fields.map((field) => [field.name, isExact(field) ? valueIn(field) : gap]);
  const text = portableInspect(shaped(remote, Object.fromEntries(certain)), 0, []).replaceAll(String(gap), UNREAD);
  return remote.preview?.overflow ? text.replace(/ ?.$/, UNREAD) : text;
}

/** Whether a preview gives the field as the outline would. */
function isExact({ type, subtype, value = '' }: Field): boolean {
  if (type === 'string') return !value.includes('…');
  if (type === 'number') return Number.isFinite(Number(value));
  return subtype === 'null' || ['boolean', 'undefined', 'function'].includes(type);
}

function fieldsIn({ fields = [] }: Outline): object {
  const rebuilt = (inner: Outline): unknown =>
    inner.fields ? shaped(inner, fieldsIn(inner)) : inner.subtype === 'function' ? () => {} : inner.value;
  return Object.fromEntries(fields.map(([name, inner]) => [name, rebuilt(inner)]));
}

function valueIn({ type, subtype, value }: Field): unknown {
  if (subtype === 'error') return value?.split('\n')[0];
  if (type === 'object') return subtype === 'null' ? null : shaped({ subtype, className: value }, {});
  if (type === 'function') return () => {};
  if (type === 'undefined') return undefined;
  return type === 'number' ? Number(value) : type === 'boolean' ? value === 'true' : value;
}

/** An array, a plain object, or an instance of a class of that name. */
function shaped(
  { subtype, className: name = 'Object' }: { subtype?: string | undefined; className?: string | undefined },
  fields: object,
): object {
  if (subtype === 'array') return Object.values(fields);
  return name === 'Object' ? fields : Object.setPrototypeOf(fields, { constructor: { name } });
}
