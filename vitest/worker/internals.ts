import * as imported from 'vitest';
import type { LoadedModule } from '../../src/platform/modules.js';
import { localProcess } from '../../src/platform/node.js';
import { runnerChanged } from '../../src/session/refusals.js';
import { read } from '../../src/values/values.js';

// All that the adapter knows of Vitest beyond its documented API.

/**
 * The copy of Vitest that is running the file. An import may give another, which knows of no test: on Windows Node loads it
 * twice if it was started by a path with a small drive letter.
 */
const vitest = ((localProcess && read(globalThis, '__vitest_index__')) || imported) as typeof imported;

export const { afterAll, chai, expect, inject, test }: typeof imported = vitest;

/** The parts of Vitest's tasks that are the same from 3.2 on. */
export interface Task {
  id: string;
  type: string;
  name: string;
  mode: string;
  suite?: Task;
  file: FileTask;
  tasks?: Task[];
  meta: object;
  fails?: boolean;
  shuffle?: boolean;
  onFailed?: unknown[];
  context?: { onTestFinished(hook: () => unknown, timeout: number): void };
  result?: { state: string; errors?: unknown[]; pending?: boolean; hooks?: { beforeAll?: string } };
}

export interface FileTask extends Task {
  filepath: string;
}

/** A module that Vitest has run, with the ids of those that it imports. */
type ModuleNode = { imports?: Set<string>; exports?: unknown } | undefined;

interface WorkerState {
  config?: { root?: string; name?: string; isolate?: boolean; mode?: string; setupFiles?: string[] };
  current?: Task;
  rpc: { onUnhandledError(error: unknown, type: string): unknown };
  /** Vitest 3 has the first, and later ones the second. */
  moduleCache?: { get(id: string): ModuleNode; keys(): Iterable<string> };
  evaluatedModules?: { getModuleById(id: string): ModuleNode; idToModuleMap?: Map<string, unknown> };
}

export function workerState(): WorkerState | undefined {
  return read(globalThis, '__vitest_worker__') as WorkerState | undefined;
}

export function vitestChanged(what: string): Error {
  return runnerChanged('Vitest', what, [import.meta.url, localProcess && `${localProcess.cwd()}/`]);
}

/** The class whose hooks Vitest calls as it runs a file, and the functions that come with it from Vitest 4.1 on. */
export interface RunnerClass {
  prototype: unknown;
  getCurrentSuite?(): { suite?: Task };
  getSuiteHooks?(suite: Task): { beforeEach?: unknown[]; aroundEach?: unknown[] };
}

/** Before 4.1 these come from entry points that later versions lack, so Vite must not find them among the imports. */
async function olderRunnerClass(): Promise<RunnerClass> {
  const load = (entry: string): Promise<unknown> =>
    import(/* @vite-ignore */ `${localProcess ? '' : '/@id/'}vitest/${entry}`);
  const prototype = localProcess ? read(read(await load('runners'), 'VitestTestRunner'), 'prototype') : undefined;
  const suite = await load('suite');
  return {
    prototype,
    getCurrentSuite: read(suite, 'getCurrentSuite'),
    getSuiteHooks: read(suite, 'getHooks'),
  } as RunnerClass;
}

export const TestRunner = (read(vitest, 'TestRunner') ?? (await olderRunnerClass().catch(() => undefined))) as
  | RunnerClass
  | undefined;

/** The object whose hooks Vitest calls. A browser's runner overrides those of the class, and does not wait for them all. */
export function hookHolder(): unknown {
  return localProcess ? TestRunner?.prototype : read(read(globalThis, '__vitest_browser_runner__'), 'runner');
}

/** Puts a hook after each `beforeEach` of a suite. Without that, a console function from one is named as unwatched. */
export function afterEachSetUp(suite: Task, hook: () => void): void {
  const hooks = TestRunner?.getSuiteHooks?.(suite)?.beforeEach;
  hooks?.splice(0, hooks.length, ...hooks.flatMap((each) => [each, hook]));
}

/** Before 4.1 Vitest may have sent a file's result and `meta` for the last time while its last hook still ran. */
export async function sendAgain(runner: unknown, { id, result, meta }: Task): Promise<void> {
  if (read(vitest, 'TestRunner')) return;
  await (runner as { onTaskUpdate(packs: unknown[], events: unknown[]): unknown }).onTaskUpdate(
    [[id, result, meta]],
    [],
  );
}

/** Whether a test file or a setup file imports `expect-faults`, which without isolation runs only for the first of them. */
export function importsLog(path: string): boolean {
  const { moduleCache, evaluatedModules, config } = workerState() ?? {};
  const ids = new Set([path, ...(config?.setupFiles ?? [])]);
  for (const id of ids) {
    if (id === 'expect-faults' || /\/expect-faults\/dist\/\w+\/src\/index\.js/.test(id)) return true;
    for (const imported of (evaluatedModules?.getModuleById(id) ?? moduleCache?.get(id))?.imports ?? [])
      ids.add(imported);
  }
  return false;
}

/** The paths of the modules that Vitest has run. Without them a component's file is not found, and no more. */
export function loadedFiles(): string[] {
  const { moduleCache, evaluatedModules } = workerState() ?? {};
  return [...(evaluatedModules?.idToModuleMap?.keys() ?? moduleCache?.keys() ?? [])];
}

export function loadedModules(): LoadedModule[] {
  const { moduleCache, evaluatedModules } = workerState() ?? {};
  return loadedFiles().map((path) => {
    const { exports, imports } = evaluatedModules?.getModuleById(path) ?? moduleCache?.get(path) ?? {};
    return { path, exports, imports };
  });
}

/** In a VM pool, the module that stands for a built-in. It has copied that one's exports, as a rule before any setup ran. */
export function vmModuleOf(id: string): { status: string; setExport(key: string, value: unknown): void } | undefined {
  const executor =
    read(read(globalThis, '__vitest_vm_context__'), 'externalModulesExecutor') ??
    read(read(read(globalThis, '__vitest_mocker__'), 'executor'), 'externalModules');
  return (read(executor, 'cjs') as { getCoreSyntheticModule(id: string): never } | undefined)?.getCoreSyntheticModule(
    id,
  );
}

/** How many snapshots the file has taken. It only words a hint, so a change inside Vitest does no harm. */
export function snapshotsTaken(): number {
  const snapshots = read(vitest.expect.getState(), 'snapshotState');
  const counters = ['added', 'matched', 'unmatched', 'updated'].map(
    (key) => read(snapshots, key) as { total?(): number } | undefined,
  );
  return counters.reduce((sum, counter) => sum + (counter?.total?.() ?? 0), 0);
}

/** A task's suites, innermost first, with its file last. */
export function suitesFrom(suite: Task | undefined, file: object): object[] {
  return suite && !('filepath' in suite) ? [suite, ...suitesFrom(suite.suite, file)] : [file];
}

/** Whether a `beforeAll` has run for one of the suites around a test. */
export function followsBeforeAll({ suite, file }: Task): boolean {
  return (suitesFrom(suite, file) as Task[]).some(({ result }) => result?.hooks?.beforeAll !== undefined);
}

export function fullName({ name, suite }: Task): string {
  return suite && !('filepath' in suite) ? `${fullName(suite)} > ${name}` : name;
}

export function descendantsOf(task: Task): Task[] {
  return (task.tasks ?? []).flatMap((child) => [child, ...descendantsOf(child)]);
}
