import type { ReporterOptions } from '../src/report/types.js';
import { usageError } from '../src/usage/errors.js';
import { read } from '../src/values/values.js';
import { attachReporter, PLUGIN_NAME } from './attach.js';
import type { Project, Vitest } from './node-api.js';

interface PluginApi {
  attachToOthers(vitest: Vitest): void;
  reporter: ReporterOptions;
}

/** Brings the root config's plugin to the projects that are given by a path or a glob. See plugin.ts. */
export default function globalSetup({ vitest }: Project): void {
  const api = vitest.vite.config.plugins.find(({ name }) => name === PLUGIN_NAME)?.api as PluginApi | undefined;
  if (!api) return;
  api.attachToOthers(vitest);

  // Vitest has made its reporters by now, and keeps them in a private list.
  const running = read(vitest, 'reporters');
  if (!Array.isArray(running)) {
    throw usageError({
      problem: `expect-faults cannot add its reporter to Vitest ${read(vitest, 'version')} from the root config.`,
      solution: "Upgrade expect-faults, or add the plugin to each project's own config.",
    });
  }
  attachReporter(running, api.reporter).onInit(vitest);
}
