import type { TrackedFault } from '../fault/fault.js';
import { FRAMEWORKS } from '../frameworks/index.js';
import { messageKey, type Step } from '../same/key.js';

// How much is known of a page's fault depends on the build that is served, and on what the page still tells. An entry and
// a fault match where one of them only says more than the other.

/** The lookup of all entries for a thrown or rejected object. */
const ANY_OBJECT = '\0object';
const OBJECT = /^(?:[\w$]+ )?[{[].*[}\]]$/s;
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
}

function inProduction(message: string): string[] {
  return FRAMEWORKS.flatMap((framework) => framework.inProduction?.(message) ?? []);
}

/** The lookups by which a fault that says less finds an entry. */
export function vaguerFormsOf(message: string): string[] {
  return [...(OBJECT.test(message) ? [ANY_OBJECT] : []), ...inProduction(message).map((built) => BUILT + built)];
}

export function looseLookups(
  { notes }: TrackedFault,
  gist: string,
  root: string,
  normalize: readonly Step[],
): Lookup[] {
  const others = (notes.otherMessages ?? []).map((message) => messageKey(message, root, normalize));
  return [
    { text: gist, entryKnows: 'as much' },
    ...others.map((text): Lookup => ({ text, entryKnows: 'less' })),
    ...(notes.lacksContent ? [{ text: ANY_OBJECT, entryKnows: 'more' } as const] : []),
    ...inProduction(gist).map((text): Lookup => ({ text, entryKnows: 'less', fromAnywhere: true })),
    { text: BUILT + gist, entryKnows: 'more', fromAnywhere: true },
  ];
}
