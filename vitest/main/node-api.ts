import { resolve, slash } from '../../src/platform/paths.js';
import { read } from '../../src/values/values.js';

// The parts of Vitest's Node API that are the same from 3.2 on, and the private ones that the main process relies on.

export interface Project {
  name: string;
  config: {
    root: string;
    setupFiles: string[];
    sequence: Sequence;
    reporters?: unknown[];
    disableConsoleIntercept?: boolean;
  };
  vite: { config: ViteConfig };
  /** Set once its tests have started in a browser. */
  browser?: { vite: BrowserServer } | undefined;
  vitest: Vitest;
  matchesTestGlob(path: string): boolean;
  provide(key: never, value: never): void;
}

/** Vitest 5 reads a project's, and earlier ones the root's. */
interface Sequence {
  setupFiles?: 'list' | 'parallel';
}

export interface BrowserServer {
  config: { cacheDir: string; publicDir: string };
  moduleGraph: {
    getModulesByFile(
      path: string,
    ): Iterable<{ url: string; transformResult?: { map?: { mappings?: string } | null } | null }> | undefined;
  };
}

export interface ViteConfig {
  configFile?: string | undefined;
  plugins: readonly { name: string; api?: unknown }[];
  server: { fs: { allow: string[] } };
}

export interface TestOptions {
  globalSetup?: string | string[];
  mergeReports?: string;
  reporters?: unknown;
  /** The names from the command line. */
  reporter?: string | string[];
}

export interface Vitest {
  config: {
    root: string;
    mode?: string;
    sequence: Sequence;
    reporters?: unknown[];
    project?: string | string[];
    dangerouslyIgnoreUnhandledErrors?: boolean;
    onUnhandledError?: unknown;
    silent?: boolean | 'passed-only';
    onConsoleLog?: ((text: string, ...rest: never[]) => unknown) | undefined;
  };
  vite: Project['vite'];
  projects: readonly Project[];
  globTestSpecifications(): Promise<(Pick<TestModule, 'project' | 'moduleId'> & { pool: string })[]>;
  logger: { error(text: string): void };
  provide(key: never, value: never): void;
}

export interface TestModule {
  moduleId: string;
  project: Project;
  children: {
    allTests(state?: 'failed'): Iterable<{ fullName: string; options: { mode: string }; result(): { state: string } }>;
  };
  meta(): object;
  state(): string;
}

/** Where an instance of the reporter shows its options, so that the plugin can take its place. */
export const REPORTER_OPTIONS = Symbol.for('expect-faults.reporter-options');

/** The reporters that Vitest has made. */
export function runningReporters(vitest: Vitest): unknown[] | undefined {
  const reporters = read(vitest, 'reporters');
  return Array.isArray(reporters) ? reporters : undefined;
}

/** The options that Vitest is about to run with, those of the command line and of `startVitest` included. */
export function finalOptionsIn(config: ViteConfig): TestOptions {
  return (read(config, '_vitest') ?? read(config, 'test') ?? {}) as TestOptions;
}

/** The list from which Vitest is about to make its reporters. */
export function futureReporters(config: ViteConfig): unknown[] {
  const unresolved = finalOptionsIn(config);
  if (!('_vitest' in config)) return (unresolved.reporters ?? []) as unknown[];

  // Before version 5 Vitest has yet to replace the list by that of the command line, or an empty one by its default.
  const listed = [unresolved.reporters ?? []].flat();
  const flags = [...new Set([unresolved.reporter ?? []].flat())].map((name) =>
    /^\.\.?\//.test(name)
      ? resolve(slash(process.cwd()), name)
      : (listed.find((each) => read(each, 0) === name) ?? name),
  );
  const usual = process.env.GITHUB_ACTIONS === 'true' ? ['default', 'github-actions'] : ['default'];
  const reporters = [flags, listed].find(({ length }) => length > 0) ?? usual;
  Object.assign(unresolved, { reporter: [], reporters });
  return reporters;
}
