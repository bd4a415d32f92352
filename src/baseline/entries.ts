import { withoutAncestors } from '../frameworks/index.js';
import { kept, orUndefined } from '../values/values.js';
import type { Entry, Section } from './format.js';
import { entryKey, normalized, type Step } from './key.js';

/** The entries of one test file, as the faults of a run look them up. */
export class Entries {
  readonly all: Entry[];
  readonly #indexes = new WeakMap<readonly Step[], Map<string, Entry[]>>();

  constructor(section: Section | undefined) {
    this.all = [...(section?.values() ?? [])].filter(({ count }) => count > 0);
  }

  /** An entry is found without a component's ancestors, and also as a step that is newer than it would leave it. */
  find(source: string, message: string, normalize: readonly Step[]): Entry[] {
    return kept(this.#indexes, normalize, () => this.#index(normalize)).get(entryKey({ source, message })) ?? [];
  }

  #index(normalize: readonly Step[]): Map<string, Entry[]> {
    const index = new Map<string, Entry[]>();
    for (const entry of this.all) {
      const stored = withoutAncestors(entry.message);
      for (const message of new Set([stored, orUndefined(() => normalized(stored, normalize)) ?? stored]))
        kept(index, entryKey({ source: entry.source, message }), () => []).push(entry);
    }
    return index;
  }
}
