import { resolve } from '../src/platform/paths.js';
import type { SetupOptions } from '../src/policy/types.js';
import type { ReporterOptions } from '../src/report/types.js';
import { isPlainObject } from '../src/values/errors.js';
import { attachReporter, attachSetup, builtFile, hasPlugin, ownOptionsIn, PLUGIN_NAME } from './attach.js';
import type { Project, Vitest } from './node-api.js';
import { splitOptions } from './plugin-options.js';

/**
 * The options of {@link expectFaults}: those of `setup`, as far as they are plain data or RegExps, and the reporter's.
 *
 * @example
 * const options: PluginOptions = { unclaimed: 'fail', html: 'faults.html' };
 */
export interface PluginOptions extends SetupOptions, ReporterOptions {}

interface RootConfig {
  test?: { projects?: unknown[]; workspace?: unknown; globalSetup?: string | string[]; reporters?: unknown };
}

/**
 * The Vitest plugin. It adds the setup first and the reporter once, and tells the workers Vitest's real settings. In a
 * config with `projects` it serves each project that does not have the plugin itself.
 *
 * @example
 * // vitest.config.ts
 * export default defineConfig({ plugins: [expectFaults({ baseline: 'faults.baseline.json', html: 'faults.html' })] });
 */
export function expectFaults(options: PluginOptions = {}): { name: string } {
  const { setup, reporter } = splitOptions(options);

  function attach(vitest: Vitest, projects: readonly Project[]): void {
    for (const project of projects) attachSetup(project, setup);
    // A reporter that is listed inside a project would never run.
    const misplaced = projects.flatMap(({ config }) =>
      config.reporters === vitest.config.reporters ? [] : (config.reporters ?? []),
    );
    const reporters = vitest.config.reporters ?? [];
    reporters.push(...misplaced.filter(ownOptionsIn));
    attachReporter(reporters, reporter);
  }
  const attachToOthers = (vitest: Vitest): void =>
    attach(
      vitest,
      vitest.projects.filter((project) => !hasPlugin(project)),
    );

  const plugin = {
    name: PLUGIN_NAME,
    api: { attachToOthers, reporter },
    configureVitest: ({ vitest, project }: { vitest: Vitest; project: Project }) => attach(vitest, [project]),

    // Under jsdom and in a browser Vite serves the setup file, also where the package lies outside the project.
    configResolved({ server }: { server: { fs: { allow: string[] } } }): void {
      server.fs.allow.push(resolve(builtFile('setup'), '../../..'));
    },

    // Vitest calls `configureVitest` only for the plugins of its projects, and a project does not inherit the root's.
    config({ test }: RootConfig): void {
      if (!test?.projects && !test?.workspace) return;
      const lent = {
        name: `${PLUGIN_NAME}:root`,
        configureVitest: ({ vitest }: { vitest: Vitest }) => attachToOthers(vitest),
      };
      const entries = test.projects ?? [''];
      for (const entry of entries.filter(isPlainObject)) entry.plugins = [entry.plugins ?? [], lent].flat();
      if (entries.every(isPlainObject)) return;

      // A project that is given by a path or a glob is reached from the root's global setup, which a merge does not run.
      test.globalSetup = [builtFile('global-setup'), test.globalSetup ?? []].flat();
      if (!process.argv.some((arg) => /^--merge-?reports/i.test(arg))) return;
      const reporters = [test.reporters ?? 'default'].flat();
      attachReporter(reporters, reporter);
      test.reporters = reporters;
    },
  };
  return plugin;
}
