import { fileURLToPath } from 'node:url';
import { shared } from '../src/platform/shared.js';
import { encodeOptions } from '../src/policy/encode.js';
import type { SetupOptions } from '../src/policy/types.js';
import type { ConfigOptions } from '../src/report/config-options.js';
import { OPTIONS_KEY, promisedIn } from './promise.js';

/** The parts of a project's config that bring the setup to its files. */
export interface Attachable {
  setupFilesAfterEnv?: readonly string[] | undefined;
  globals?: object | undefined;
}

/** What `withFaults` leaves for the reporter, which Jest makes in the same process. */
export const told = shared('jest config', (): { root?: ConfigOptions & { hasPaths: boolean } } => ({}));

export function builtFile(name: string): string {
  return fileURLToPath(new URL(`../../cjs/jest/${name}.js`, import.meta.url));
}

/** What has to change in a project so that its files are set up with these options. */
export function attached({ setupFilesAfterEnv = [], globals }: Attachable, options: SetupOptions): Attachable {
  const ours = [builtFile('setup'), 'expect-faults/jest/setup'];
  return {
    setupFilesAfterEnv: [builtFile('setup'), ...setupFilesAfterEnv.filter((file) => !ours.includes(file))],
    globals: { ...globals, [OPTIONS_KEY]: encodeOptions(options) },
  };
}

/** The projects that have no `globals` share one object, so a promise in it may be another project's. */
const attachedLate = new WeakSet<object>();

/**
 * `withFaults` never sees a project that is named by its path or comes from a preset, nor the `globals` that replace its
 * own. Jest freezes only the top of the config that it shows a reporter, and reads it after that. Should this change, the
 * project's files are named as unwatched.
 */
export function attachLate(config: Attachable, options: SetupOptions): void {
  if (promisedIn(config.globals) && !attachedLate.has(config.globals as object)) return;
  if (config.globals) attachedLate.add(config.globals);
  const { setupFilesAfterEnv, globals } = attached(config, options);
  for (const [target, source] of [
    [config.setupFilesAfterEnv, setupFilesAfterEnv],
    [config.globals, globals],
  ])
    if (target && source && !Object.isFrozen(target)) Object.assign(target, source);
}
