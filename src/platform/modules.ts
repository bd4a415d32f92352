import { orUndefined, read } from '../values/values.js';
import { dirname, slash } from './paths.js';

/** Gives a reader of a package's exports, if the test file at `from` has loaded it. It never loads the package itself. */
export function loadedModule(name: string, requireOf: () => NodeJS.Require | undefined, from: string): () => unknown {
  let find: (() => unknown) | undefined;
  function locate(): () => unknown {
    const load = requireOf();
    const path = orUndefined(() => load?.resolve(name, { paths: [dirname(slash(from))] }));
    const cache = load?.cache;
    return () => (path ? read(read(cache, path), 'exports') : undefined);
  }
  return () => {
    find ??= locate();
    return find();
  };
}
