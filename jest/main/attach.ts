import { fromRoot, slash } from '../../src/platform/paths.js';
import { decodeOptions, encodeOptions } from '../../src/policy/encode.js';
import type { SetupOptions } from '../../src/policy/types.js';
import { read } from '../../src/values/values.js';
import { INHERITED_KEY, OPTIONS_KEY, promisedIn } from '../shared/settings.js';
import { callsOf, type Marked } from './calls.js';
import { builtFile } from './own-files.js';

/** The parts of a project's config that bring the setup to its files. */
export interface Attachable extends Marked {
  setupFiles?: readonly string[] | undefined;
  setupFilesAfterEnv?: readonly string[] | undefined;
}

/** What has to change in a project so that its files are set up with these options. */
export function attached(
  { setupFilesAfterEnv = [], globals }: Attachable,
  options: SetupOptions,
  isInherited = false,
): { setupFilesAfterEnv: string[]; globals: object } {
  const ours = [builtFile('setup'), 'expect-faults/jest/setup'];
  return {
    setupFilesAfterEnv: [builtFile('setup'), ...setupFilesAfterEnv.filter((file) => !ours.includes(file))],
    globals: { ...globals, [OPTIONS_KEY]: encodeOptions(options), ...(isInherited && { [INHERITED_KEY]: true }) },
  };
}

/** The options that a config has from a `withFaults` of its own. */
export function ownOptionsOf(config: Attachable): SetupOptions | undefined {
  const promised = read(config.globals, INHERITED_KEY) ? undefined : promisedIn(config.globals);
  const all = [...callsOf(config).map(({ setup }) => setup), ...(promised ? [promised] : [])];
  return all.length > 0 ? Object.assign({}, ...all) : undefined;
}

/** The root config's options with its folder in their paths, since its projects may each have another. */
export function rooted(options: SetupOptions, root: string): SetupOptions {
  const spelt = encodeOptions(options).replaceAll('"<rootDir>', () => JSON.stringify(slash(root)).slice(0, -1));
  return { ...decodeOptions(spelt), ...(options.baseline && { baseline: fromRoot(root, options.baseline) }) };
}

/**
 * Completes a project's final config, and gives the options of its files. `withFaults` never sees a preset, a flag, a project
 * that is named by its path, or what replaces its own keys. Jest freezes only the top of the config that it shows a
 * reporter, and reads it after that. Should this change, the project's files are named as unwatched.
 */
export function attachLate(config: Attachable, ofRoot: SetupOptions | undefined): SetupOptions | undefined {
  const promised = promisedIn(config.globals);
  const isOwn = promised && !(ofRoot && read(config.globals, INHERITED_KEY));
  const options = isOwn ? promised : ofRoot;
  if (!options) return undefined;

  const { setupFilesAfterEnv, globals } = attached(config, options, !isOwn);
  const early = builtFile('early');
  const others = config.setupFiles?.filter((file) => file !== early) ?? [];
  refill(config.setupFiles, others.length > 0 ? [early, ...others] : []);
  refill(config.setupFilesAfterEnv, setupFilesAfterEnv);
  if (config.globals && !Object.isFrozen(config.globals)) Object.assign(config.globals, globals);
  return options;
}

/** Gives a function that undoes `attachLate`. Projects share Jest's default lists, and so do the later runs of its process. */
export function restorerOf({ setupFiles, setupFilesAfterEnv, globals }: Attachable): () => void {
  const lists = [setupFiles, setupFilesAfterEnv].map((list) => [list, [...(list ?? [])]] as const);
  const added = [OPTIONS_KEY, INHERITED_KEY].filter((key) => read(globals, key) === undefined);
  return () => {
    for (const [list, files] of lists) refill(list, files);
    for (const key of globals ? added : []) Reflect.deleteProperty(globals as object, key);
  };
}

function refill(list: readonly string[] | undefined, files: readonly string[]): void {
  if (list && !Object.isFrozen(list)) (list as string[]).splice(0, list.length, ...files);
}
