import { kept, orUndefined } from '../values/values.js';
import { readText } from './files.js';
import { shared } from './shared.js';

/** The files behind one test file. */
export interface Sources {
  readonly testFile: string;
  /** The paths of the modules that it has loaded, as far as its runner tells. */
  loaded(): readonly string[];
}

const current = shared('sources', () => ({
  sources: { testFile: '', loaded: () => [] } as Sources,
  texts: new Map<string, string>(),
}));

export function currentSources(): Sources {
  return current.sources;
}

/** The texts are read anew from here on, since in watch mode they change. */
export function setSources(sources: Sources): void {
  current.sources = sources;
  current.texts.clear();
}

/** The text of a file, which is empty if it cannot be read. */
export function sourceOf(path: string): string {
  return kept(current.texts, path, () => orUndefined(() => readText(path)) ?? '');
}
