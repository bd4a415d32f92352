import { comparable, withoutNoise } from '../same/gist.js';
import { normalized, type Step } from '../same/key.js';
import { kept, orUndefined } from '../values/values.js';
import type { Entry } from './format.js';
import { vaguerFormsOf } from './pages.js';

/** What a stored message, or a form in which it may have been stored, is looked up by. */
export function lookupOf(message: string): string {
  return comparable(withoutNoise(message));
}

/** The entries of one test file, as the faults of a run look them up. */
export class Entries {
  readonly all: Entry[];
  readonly #indexes = new WeakMap<readonly Step[], Map<string, Entry[]>>();

  constructor(entries: readonly Entry[]) {
    this.all = entries.filter(({ count }) => count > 0);
  }

  /** An entry is also found as a step that is newer than it would leave it. */
  find(lookup: string, normalize: readonly Step[]): Entry[] {
    return kept(this.#indexes, normalize, () => this.#index(normalize)).get(lookup) ?? [];
  }

  #index(normalize: readonly Step[]): Map<string, Entry[]> {
    const index = new Map<string, Entry[]>();
    for (const entry of this.all) {
      const forms = [entry.message, withoutNoise(entry.message)].flatMap((stored) => [
        stored,
        orUndefined(() => normalized(stored, normalize)) ?? stored,
      ]);
      for (const lookup of new Set([...forms, ...forms.flatMap(vaguerFormsOf)].map(lookupOf)))
        kept(index, lookup, () => []).push(entry);
    }
    return index;
  }
}
