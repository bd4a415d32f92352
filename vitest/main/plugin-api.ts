import type { ConfigOptions } from '../../src/report/config-options.js';
import type { Project, Vitest } from './node-api.js';

export const PLUGIN_NAME = 'expect-faults';

/** The plugin in a project's own config, or in the root's. */
export function pluginIn({ vite }: Project | Vitest): ConfigOptions | undefined {
  return vite.config.plugins.findLast(({ name }) => name === PLUGIN_NAME)?.api as ConfigOptions | undefined;
}
