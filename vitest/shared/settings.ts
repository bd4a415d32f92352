// What Vitest's main process tells its workers, through `provide` and `inject`.

/** The key of the reporter's settings, and the key in a file's `meta` under which the workers answer. */
export const REPORTER_KEY = 'expectFaults';
/** The key of the plugin's options, for one project. */
export const OPTIONS_KEY = 'expectFaultsOptions';

export interface RunSettings {
  /** Whether `dangerouslyIgnoreUnhandledErrors` or `onUnhandledError` is set. */
  hasSwitch: boolean;
  // A browser cannot read the environment itself.
  baselineMode: string | undefined;
  unclaimed: string | undefined;
}
