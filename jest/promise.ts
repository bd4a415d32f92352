import { decodeOptions } from '../src/policy/encode.js';
import type { SetupOptions } from '../src/policy/types.js';
import { read } from '../src/values/values.js';

/** The key among a project's `globals` under which `withFaults` hands its options to the test files. */
export const OPTIONS_KEY = '__expectFaults__';

/** The options that a project's config has promised to set its files up with. */
export function promisedIn(globals: unknown): SetupOptions | undefined {
  const json = read(globals, OPTIONS_KEY);
  return typeof json === 'string' ? decodeOptions(json) : undefined;
}
