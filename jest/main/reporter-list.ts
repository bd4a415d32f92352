import { encodeOptions } from '../../src/policy/encode.js';
import { OPTIONS_KEY, promisedIn, UNCHOSEN_KEY } from '../shared/settings.js';
import { ownOptionsIn } from './own-files.js';

type Entry = readonly [string, unknown];

/** Whether these two are the list that `withFaults` makes for a config without one. */
export function isUnchosen(entry: Entry | undefined, next: Entry | undefined): boolean {
  return entry?.[0] === 'default' && ownOptionsIn(next)?.[UNCHOSEN_KEY] === true;
}

/** A run's reporters without what a deep merge has doubled: the library's entry, and the `default` that came with it. */
export function tidied(list: readonly Entry[]): Entry[] {
  const own = list.filter((entry) => ownOptionsIn(entry));
  const options = own.map(ownOptionsIn);
  const setups = options.flatMap((each) => promisedIn(each) ?? []);
  const promise = setups.length > 0 && { [OPTIONS_KEY]: encodeOptions(Object.assign({}, ...setups)) };
  const defaults = list.filter(([name]) => name === 'default');
  const added = list.filter((entry, index) => isUnchosen(entry, list[index + 1]));
  const doubles = [...own.slice(0, -1), ...(defaults.length > added.length ? added : added.slice(0, -1))];
  return list
    .filter((entry) => !doubles.includes(entry))
    .map((entry) => (own.includes(entry) ? [entry[0], Object.assign({}, ...options, promise)] : entry));
}
