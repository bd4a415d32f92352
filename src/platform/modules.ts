import { isObject, kept, orUndefined, read } from '../values/values.js';
import { dirname, slash } from './paths.js';

/**
 * Gives a reader of a package's exports, if the test file at `from` has loaded it. It never loads the package itself.
 * Of several names, each is a dependency of the one before.
 */
export function loadedPackages(
  requireOf: () => NodeJS.Require | undefined,
  from: string,
): (...names: string[]) => unknown {
  const paths = new Map<string, string | undefined>();
  let cache: unknown;
  function find(names: string[]): string | undefined {
    const load = requireOf();
    cache = load?.cache;
    return (
      load &&
      orUndefined(() => names.reduce((user, name) => load.resolve(name, { paths: [dirname(slash(user))] }), from))
    );
  }
  return (...names) => {
    const path = kept(paths, String(names), () => find(names));
    return path && read(read(cache, path), 'exports');
  };
}

export interface LoadedModule {
  path: string;
  exports: unknown;
  /** The paths of the modules that it imports, where the runner tells. */
  imports?: Iterable<string> | undefined;
}

/** Gives a finder of the one module of the project's that exports a value, and has not got it from another. */
export function exportersAmong(modules: () => readonly LoadedModule[]): (value: unknown) => string | undefined {
  const known = new WeakMap<object, { path: string | undefined }>();
  return (value) =>
    isObject(value) ? kept(known, value, () => ({ path: exporterOf(value, modules()) })).path : undefined;
}

function exporterOf(value: unknown, modules: readonly LoadedModule[]): string | undefined {
  const has = ({ exports }: LoadedModule): boolean =>
    exports === value || (isObject(exports) && Object.keys(exports).some((key) => read(exports, key) === value));
  const exporters = modules.filter((each) => orUndefined(() => has(each)));
  const handsOn = ({ imports = [] }: LoadedModule): boolean =>
    [...imports].some((path) => exporters.some((other) => other.path === path));
  const [first, other] = exporters.filter((each) => !handsOn(each));
  return first && !other && !first.path.includes('/node_modules/') ? first.path.replace(/\?.*/, '') : undefined;
}
