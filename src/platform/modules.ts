import { kept, orUndefined, read } from '../values/values.js';
import { dirname, slash } from './paths.js';

/** Gives a reader of a package's exports, if the test file at `from` has loaded it. It never loads the package itself. */
export function loadedPackages(requireOf: () => NodeJS.Require | undefined, from: string): (name: string) => unknown {
  const paths = new Map<string, string | undefined>();
  let cache: unknown;
  function find(name: string): string | undefined {
    const load = requireOf();
    cache = load?.cache;
    return orUndefined(() => load?.resolve(name, { paths: [dirname(slash(from))] }));
  }
  return (name) => {
    const path = kept(paths, name, find);
    return path && read(read(cache, path), 'exports');
  };
}
