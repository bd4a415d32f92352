import { portableInspect } from '../src/text/inspect.js';

// Rebuilds a value of the page from what Chromium's protocol tells of it. None of the page's code runs for that.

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
  isWhole: boolean;
}

/** Sends a command, and gives nothing where no answer comes. */
// biome-ignore lint/suspicious/noExplicitAny: each user names the few fields of the protocol that it reads
export type Ask = (method: string, params: object) => Promise<any>;

const MOST_FIELDS = 20;
const DEEPEST = 2;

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

export async function contentOf(remote: RemoteValue, ask: Ask): Promise<Content | undefined> {
  const { type, subtype, preview } = remote;
  if (type !== 'object' || !(subtype === undefined || subtype === 'array') || !preview) return undefined;
  const shown = preview.properties.filter((field) => field.type !== 'accessor');
  const first = shaped(remote, Object.fromEntries(shown.map((field) => [field.name, valueIn(field)])));
  const glimpse = portableInspect(first, 0, []);
  const isCut = ({ type, subtype, value = '' }: Field): boolean =>
    type === 'object' ? subtype !== 'null' : type === 'string' && value.includes('…');
  if (!preview.overflow && !shown.some(isCut)) return { value: first, text: glimpse, glimpse, isWhole: true };

  let isWhole = true;
  async function ownFields({ objectId }: RemoteValue, depth: number): Promise<Record<string, unknown>> {
    const answer = await ask('Runtime.getProperties', { objectId, ownProperties: true });
    isWhole &&= answer !== undefined;
    const all: { name: string; enumerable: boolean; value?: RemoteValue }[] = answer?.result ?? [];
    const fields = all.flatMap(({ name, enumerable, value }) => (enumerable && value ? { name, value } : []));
    const built = fields.slice(0, MOST_FIELDS).map(async ({ name, value }) => [name, await rebuilt(value, depth + 1)]);
    return Object.fromEntries(await Promise.all(built));
  }
  async function rebuilt(inner: RemoteValue, depth: number): Promise<unknown> {
    if (isPrimitive(inner)) return inner.value;
    if (inner.type === 'function') return () => {};
    if (inner.type !== 'object' || inner.subtype === 'error') return inner.description?.split('\n    at ')[0];
    const isData = inner.className === 'Object' || inner.subtype === 'array';
    return shaped(inner, isData && depth <= DEEPEST ? await ownFields(inner, depth) : {});
  }
  // The preview also has the fields that the browser's own classes keep behind getters.
  const value = shaped(remote, { ...first, ...(await ownFields(remote, 0)) });
  return isWhole
    ? { value, text: portableInspect(value, DEEPEST, []), glimpse, isWhole }
    : { value: first, text: glimpse, glimpse, isWhole };
}

function valueIn({ type, subtype, value }: Field): unknown {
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
