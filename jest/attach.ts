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

/** What has to change in a project that does not have options of its own. */
export function attached({ setupFilesAfterEnv = [], globals }: Attachable, options: SetupOptions): Attachable {
  if (promisedIn(globals)) return {};
  return {
    setupFilesAfterEnv: [
      builtFile('setup'),
      ...setupFilesAfterEnv.filter((file) => file !== 'expect-faults/jest/setup'),
    ],
    globals: { ...globals, [OPTIONS_KEY]: encodeOptions(options) },
  };
}

/**
 * A project that is named by its path has a config that `withFaults` never sees. Jest freezes only the top of the one
 * that it shows a reporter, and reads it after that. Should this change, the project's files are named as unwatched.
 */
export function attachLate(config: Attachable, options: SetupOptions): void {
  const { setupFilesAfterEnv, globals } = attached(config, options);
  for (const [target, source] of [
    [config.setupFilesAfterEnv, setupFilesAfterEnv],
    [config.globals, globals],
  ])
    if (target && source && !Object.isFrozen(target)) Object.assign(target, source);
}
