import { fileURLToPath } from 'node:url';
import { fromRoot, resolve, slash } from '../../src/platform/paths.js';
import { encodeOptions } from '../../src/policy/encode.js';
import { canFail } from '../../src/policy/options.js';
import type { SetupOptions } from '../../src/policy/types.js';
import { joinReporterOptions } from '../../src/report/config-options.js';
import type { ReporterOptions } from '../../src/report/types.js';
import { read } from '../../src/values/values.js';
import { OPTIONS_KEY } from '../shared/settings.js';
import { type Project, REPORTER_OPTIONS, type ViteConfig } from './node-api.js';
import { pluginIn } from './plugin-api.js';
import { FaultReporter } from './reporter.js';

/** A file of the ES module build, also where Vitest's config is CommonJS. */
export function builtFile(name: string): string {
  return slash(fileURLToPath(new URL(`../../esm/vitest/${name}.js`, import.meta.url)));
}

/** Makes the setup the first setup file of a project, and hands its workers the options. */
export function attachSetup(project: Project, options: SetupOptions): void {
  const { config, vite, vitest } = project;
  const setupFile = builtFile('setup');
  config.setupFiles = [setupFile, ...config.setupFiles.filter((file) => slash(file) !== setupFile)];
  // Side by side, the user's setup files would not wait for this one. One after the other is an order that they may have anyway.
  for (const { sequence } of canFail(options) ? [config, vitest.config] : []) sequence.setupFiles = 'list';
  allowOwnFiles(vite.config);

  // Projects that have the plugin from the root config share that one's baseline, whatever their own root.
  const isOwn = pluginIn(project) && vite.config.configFile !== vitest.vite.config.configFile;
  const baseline = options.baseline && fromRoot(isOwn ? config.root : vitest.config.root, options.baseline);
  project.provide(OPTIONS_KEY as never, encodeOptions({ ...options, baseline }) as never);
}

/** Under jsdom and in a browser Vite serves the setup file, also where the package lies outside the project. */
export function allowOwnFiles({ server }: ViteConfig): void {
  server.fs.allow.push(resolve(builtFile('setup'), '../../..'));
}

/** The options of an entry in a list of reporters, if it is this library's. An entry is an instance or `[name, options]`. */
function ownOptionsIn(entry: unknown): ReporterOptions | undefined {
  const [name, options = {}] = Array.isArray(entry) ? entry : [entry];
  if (typeof name !== 'string') return read(name, REPORTER_OPTIONS) as ReporterOptions | undefined;
  return /(^|\/)expect-faults\/(dist\/\w+\/)?vitest\/reporter(\.js)?$/.test(slash(name)) ? options : undefined;
}

/** This library's reporters that are listed inside a project, where they would never run. */
export function misplacedReporters({ config, vitest }: Project): unknown[] {
  return config.reporters === vitest.config.reporters ? [] : (config.reporters ?? []).filter(ownOptionsIn);
}

/** Leaves one reporter of this library in the list, with the options of those that were there and these. */
export function attachReporter(reporters: unknown[], options: ReporterOptions): FaultReporter {
  const all = [...reporters.flatMap((entry) => ownOptionsIn(entry) ?? []), options];
  const reporter = new FaultReporter(joinReporterOptions(all, 'expectFaults(options)'));
  reporters.splice(0, reporters.length, ...reporters.filter((entry) => !ownOptionsIn(entry)), reporter);
  return reporter;
}
