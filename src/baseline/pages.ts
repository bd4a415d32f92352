import type { TrackedFault } from '../fault/fault.js';
import { UNREAD } from '../fault/parts.js';
import { FRAMEWORKS } from '../frameworks/index.js';
import { withoutNoise } from '../same/gist.js';
import { isCut, messageKey, type Step } from '../same/key.js';
import { escaped } from './near.js';

// How much is known of a page's fault depends on the build that is served, and on what the page still tells. An entry and
// a fault match where one of them only says more than the other.

/** The lookup of all entries for a thrown or rejected object. */
const ANY_OBJECT = '\0object';
const OBJECT = /^(?:[\w$]+ )?[{[][ }\]]/;
/** Ahead of the message that a development build's entry has in production. */
const BUILT = '\0built ';

/** A script whose name changes with each build, so that an entry under it does not tell where its fault is from. */
export const BUNDLE = /\[hash\]|^\/_next\/static\//;

export interface Lookup {
  text: string;
  /** How much of the message the entries that it finds know, beside the fault. */
  entryKnows: 'less' | 'as much' | 'more';
  /** The two builds may raise it from different files. */
  fromAnywhere?: true;
  /** What the entry's message must agree with, where the text alone finds too many. */
  partlyRead?: string;
}

function inProduction(message: string): string[] {
  return FRAMEWORKS.flatMap((framework) => framework.inProduction?.(message) ?? []);
}

/** The lookups by which a fault that says less finds an entry. */
export function vaguerFormsOf(message: string): string[] {
  return [...(OBJECT.test(message) ? [ANY_OBJECT] : []), ...inProduction(message).map((built) => BUILT + built)];
}

/** Whether a message has all that was read of an object. Of a message that was cut, only the start can be compared. */
export function agrees(partlyRead: string, message: string): boolean {
  const parts = partlyRead.split(UNREAD).map(escaped);
  return new RegExp(isCut(message) ? `^${parts[0]}` : `^${parts.join('.*')}$`, 's').test(message);
}

export function looseLookups(
  { reading }: TrackedFault,
  gist: string,
  root: string,
  normalize: readonly Step[],
): Lookup[] {
  const others = (reading.otherMessages ?? []).map((message) => messageKey(message, root, normalize));
  const partlyRead = reading.partlyRead && messageKey(withoutNoise(reading.partlyRead), root, normalize);
  return [
    { text: gist, entryKnows: 'as much' },
    ...others.map((text): Lookup => ({ text, entryKnows: 'less' })),
    ...(partlyRead ? [{ text: ANY_OBJECT, entryKnows: 'more', partlyRead } as const] : []),
    ...inProduction(gist).map((text): Lookup => ({ text, entryKnows: 'less', fromAnywhere: true })),
    { text: BUILT + gist, entryKnows: 'more', fromAnywhere: true },
  ];
}
