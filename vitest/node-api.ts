// The parts of Vitest's Node API that are the same from 3.2 on.

export interface Project {
  name: string;
  config: { root: string; setupFiles: string[]; reporters?: unknown[] };
  vite: { config: { configFile?: string | undefined; plugins: readonly { name: string; api?: unknown }[] } };
  vitest: Vitest;
  matchesTestGlob(path: string): boolean;
  provide(key: never, value: never): void;
}

export interface Vitest {
  config: {
    root: string;
    reporters?: unknown[];
    project?: string | string[];
    dangerouslyIgnoreUnhandledErrors?: boolean;
    onUnhandledError?: unknown;
  };
  vite: Project['vite'];
  projects: readonly Project[];
  logger: { log(text: string): void };
  provide(key: never, value: never): void;
}

export interface TestModule {
  moduleId: string;
  project: Project;
  children: { allTests(): Iterable<{ options: { mode: string }; result(): { state: string } }> };
  meta(): object;
  state(): string;
}

/** Where an instance of the reporter shows its options, so that the plugin can take its place. */
export const REPORTER_OPTIONS = Symbol.for('expect-faults.reporter-options');
