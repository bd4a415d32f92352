import type { SetupOptions } from '../../src/policy/types.js';
import type { ReporterOptions } from '../../src/report/types.js';
import type { Project, Vitest } from './node-api.js';

export const PLUGIN_NAME = 'expect-faults';

/** What the plugin shows of itself: its options, parted into those of the workers and those of the reporter. */
export interface PluginApi {
  setup: SetupOptions;
  reporter: ReporterOptions;
}

/** The plugin in a project's own config, or in the root's. */
export function pluginIn({ vite }: Project | Vitest): PluginApi | undefined {
  return vite.config.plugins.findLast(({ name }) => name === PLUGIN_NAME)?.api as PluginApi | undefined;
}
