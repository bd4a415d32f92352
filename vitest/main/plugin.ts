import type { SetupOptions } from '../../src/policy/types.js';
import { splitOptions } from '../../src/report/config-options.js';
import type { ReporterOptions } from '../../src/report/types.js';
import { allowOwnFiles, attachReporter, attachSetup, builtFile, misplacedReporters } from './attach.js';
import {
  finalOptionsIn,
  futureReporters,
  type Project,
  type TestOptions,
  type ViteConfig,
  type Vitest,
} from './node-api.js';
import { PLUGIN_NAME } from './plugin-api.js';

/**
 * The options of {@link expectFaults}: those of `setup`, as far as they are plain data or RegExps, and the reporter's.
 *
 * @example
 * const options: PluginOptions = { unclaimed: 'fail', html: 'faults.html' };
 */
export interface PluginOptions extends SetupOptions, ReporterOptions {}

/**
 * The Vitest plugin. It adds the setup first and the reporter once, and tells the workers Vitest's real settings. In a
 * config with `projects` it serves each project that does not have the plugin itself.
 *
 * @example
 * // vitest.config.ts
 * export default defineConfig({ plugins: [expectFaults({ baseline: 'faults.baseline.json', html: 'faults.html' })] });
 */
export function expectFaults(options: PluginOptions = {}): { name: string } {
  const api = splitOptions(
    options,
    'expectFaults(options)',
    "setup() from 'expect-faults/vitest', in a file listed in setupFiles",
  );
  const plugin = {
    name: PLUGIN_NAME,
    api,
    configResolved: allowOwnFiles,

    configureVitest({ vitest, project }: { vitest: Vitest; project: Project }): void {
      attachSetup(project, api.setup);
      const reporters = vitest.config.reporters ?? [];
      reporters.push(...misplacedReporters(project));
      attachReporter(reporters, api.reporter);
    },

    config(config: { test?: TestOptions }): void {
      config.test ??= {};
      addGlobalSetup(config.test);
    },

    configureServer: {
      order: 'pre',
      handler({ config }: { config: ViteConfig }): void {
        const final = finalOptionsIn(config);
        // An option of `startVitest` replaces the config's list.
        addGlobalSetup(final);
        // A merge runs no global setup.
        if (final.mergeReports) attachReporter(futureReporters(config), api.reporter);
      },
    },
  };
  return plugin;
}

/** Vitest calls `configureVitest` only for a project's own plugins, so the root's reaches the others from there. */
function addGlobalSetup(options: TestOptions): void {
  options.globalSetup = [...new Set([builtFile('global-setup'), options.globalSetup ?? []].flat())];
}
