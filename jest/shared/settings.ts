import { decodeOptions } from '../../src/policy/encode.js';
import type { SetupOptions } from '../../src/policy/types.js';
import type { ReporterOptions } from '../../src/report/types.js';
import { read } from '../../src/values/values.js';

// What Jest's main process tells its test files.

/** Jest carries no data from a test file to a reporter. So the reporter names a folder here, and data is put in it. */
export const FOLDER_VARIABLE = 'EXPECT_FAULTS_RECORDS';

/** The key among a project's `globals` under which `withFaults` hands its options to the test files. */
export const OPTIONS_KEY = '__expectFaults__';

/** Set beside it where those options are the root config's, and not the project's own. */
export const INHERITED_KEY = '__expectFaultsInherited__';

/** Set among the reporter's options where `withFaults` has made the whole list, since the config had none. */
export const UNCHOSEN_KEY = '__unchosen__';

/** The options that a project's config has promised to set its files up with. */
export function promisedIn(globals: unknown): SetupOptions | undefined {
  const json = read(globals, OPTIONS_KEY);
  return typeof json === 'string' ? decodeOptions(json) : undefined;
}

/** The options of the reporter's entry, less what `withFaults` has noted there. */
export function unmarked(options: object): ReporterOptions {
  return Object.fromEntries(Object.entries(options).filter(([key]) => key !== OPTIONS_KEY && key !== UNCHOSEN_KEY));
}
