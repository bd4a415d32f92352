import { usageError } from '../../src/usage/errors.js';
import { read } from '../../src/values/values.js';
import { attachReporter, attachSetup, misplacedReporters } from './attach.js';
import { type Project, runningReporters } from './node-api.js';
import { pluginIn } from './plugin-api.js';

/** Brings the root config's plugin to the projects that do not have it themselves. See plugin.ts. */
export default function globalSetup({ vitest }: Project): void {
  const plugin = pluginIn(vitest);
  const others = vitest.projects.filter((project) => !pluginIn(project));
  if (!plugin || others.length === 0) return;
  for (const project of others) attachSetup(project, plugin.setup);

  const reporters = runningReporters(vitest);
  if (!reporters) {
    throw usageError({
      problem: `expect-faults cannot add its reporter to Vitest ${read(vitest, 'version')} from the root config.`,
      solution: "Upgrade expect-faults, or add the plugin to each project's own config.",
    });
  }
  reporters.push(...others.flatMap(misplacedReporters));
  attachReporter(reporters, plugin.reporter).onInit(vitest);
}
