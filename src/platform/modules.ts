import { orUndefined } from '../values/values.js';
import { dirname, slash } from './paths.js';

/** Gives a reader of a package's exports, if the test file at `from` has loaded it. It never loads the package itself. */
export function loadedModule(name: string, requireOf: () => NodeJS.Require | undefined, from: string): () => unknown {
  let found: { require: NodeJS.Require; path: string } | false | undefined;
  return () => {
    found ??=
      orUndefined(() => {
        const load = requireOf();
        return load && { require: load, path: load.resolve(name, { paths: [dirname(slash(from))] }) };
      }) ?? false;
    const { require: load, path } = found || {};
    return path ? orUndefined(() => load?.cache[path]?.exports) : undefined;
  };
}
