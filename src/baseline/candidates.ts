import type { TrackedFault } from '../fault/fault.js';
import { trailOf } from '../fault/trail.js';
import { isAbsolute, isUrl, resolve } from '../platform/paths.js';
import type { Step } from '../same/key.js';
import { isShown, isYarnLoader } from '../stacks/frames.js';
import { stackSettings } from '../stacks/settings.js';
import { resolveTrace } from '../stacks/site.js';
import { DROPS_TAIL_CALLS } from '../stacks/trace.js';
import { groupBy } from '../values/values.js';
import { type Entries, lookupOf } from './entries.js';
import type { Entry } from './format.js';
import { hookedForms, releasedForms } from './forms.js';
import { sourceKey } from './key.js';
import { agrees, BUNDLE, type Lookup, looseLookups } from './pages.js';

/** An entry that may be the one for a fault, and the source file under which it was found. */
export interface Candidate {
  source: string | undefined;
  entry: Entry;
  /** Set where it says less than the fault, or matches only by a step of `normalize`. An update writes it anew. */
  anew?: { source: string | undefined } | undefined;
}

/** Where to look. `folder` is the baseline's. */
interface Scope {
  entries: Entries | undefined;
  root: string;
  folder: string;
  normalize: readonly Step[];
}

/** The name of a page's script that no map has led away from. */
const SCRIPT = /^[\w-]{2,}:\/\//;

/** Looks for the entries that admit one fault. */
export class Search {
  /** The file that a new entry would name. */
  readonly source: string | undefined;
  /** What an entry for it may have as its message. */
  readonly forms: readonly string[];
  readonly #fault: TrackedFault;
  readonly #gist: string;
  readonly #scope: Scope;
  /** Whether `source` may not be the fault's own. */
  readonly #isUnknown: boolean;

  constructor(fault: TrackedFault, gist: string, scope: Scope) {
    this.#fault = fault;
    this.#gist = gist;
    this.#scope = scope;
    const { isPointed, isVague, places } = trailOf(fault);
    const source = isPointed ? places[0]?.file : fault.site.file;
    this.source = source;
    this.#isUnknown =
      isVague || source === undefined || SCRIPT.test(source) || fault.site.isWrapped || DROPS_TAIL_CALLS;
    this.forms = [...new Set([...releasedForms(fault, scope.root, scope.normalize), gist].map(lookupOf))];
  }

  /** Those that admit the fewest other faults come first. */
  get candidates(): Candidate[] {
    const { entries, root, normalize } = this.#scope;
    if (!entries?.all.length) return [];
    let all = this.#withMessage(this.forms);
    if (all.length === 0) all = this.#withMessage(hookedForms(this.#fault, root, normalize).map(lookupOf));
    if (stackSettings.keepsUrls)
      all.push(...looseLookups(this.#fault, this.#gist, root, normalize).flatMap((lookup) => this.#loosely(lookup)));
    return groupBy(all, ({ entry }) => entry).map(([first]) => first);
  }

  /**
   * Beside the fault's own source, an entry may have the file that has raised it or only passed it on: a framework, a
   * console filter, a file of `wrappers`, Yarn's loader or a page's script. Where the source is unknown, now or in the
   * entry, the message decides.
   */
  #withMessage(forms: readonly string[]): Candidate[] {
    const byForm = forms.map((form) => this.#entriesFor(form));
    if (byForm.every(({ length }) => length === 0)) return [];
    const { site, reading } = this.#fault;
    const tops = [site, resolveTrace(reading.innerTrace)].map(
      ({ all }) => all.find((frame) => isShown(frame) || isYarnLoader(frame.script))?.file,
    );
    const known = [...[this.source, site.file, ...tops].filter(Boolean), undefined];
    return byForm.flatMap((entries) =>
      [...known, ...(this.#isUnknown ? entries.flatMap((entry) => this.#fileOf(entry) ?? []) : [])].flatMap((source) =>
        entries
          .filter((entry) => entry.source === sourceKey(this.#scope.folder, source))
          .map((entry) => ({ source, entry, anew: forms.includes(lookupOf(entry.message)) ? undefined : { source } })),
      ),
    );
  }

  #loosely({ text, entryKnows, fromAnywhere, partlyRead }: Lookup): Candidate[] {
    const near = this.#withMessage([lookupOf(text)]);
    return this.#entriesFor(lookupOf(text)).flatMap((entry) => {
      if (partlyRead && !agrees(lookupOf(partlyRead), lookupOf(entry.message))) return [];
      const found = near.find((each) => each.entry === entry);
      if (!found && !fromAnywhere && !BUNDLE.test(entry.source)) return [];
      const source = found ? found.source : (this.#fileOf(entry) ?? new URL(entry.source, 'http://localhost').href);
      const saysLess = entryKnows === 'less' || (entryKnows === 'as much' && !this.#isUnknown);
      return { source, entry, anew: saysLess ? { source: this.source } : undefined };
    });
  }

  #entriesFor(lookup: string): Entry[] {
    return this.#scope.entries?.find(lookup, this.#scope.normalize) ?? [];
  }

  /** Of a script that has no file, an entry keeps too little to name it again. */
  #fileOf({ source }: Entry): string | undefined {
    return isAbsolute(source) || isUrl(source) ? undefined : resolve(this.#scope.folder, source);
  }
}
