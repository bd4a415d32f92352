import { read } from '../src/values/values.js';

/** The parts of Vitest's tasks that are the same from 3.2 on. */
export interface Task {
  type: string;
  name: string;
  suite?: Task;
  file: FileTask;
  meta: object;
  result?: { state: string; errors?: unknown[]; pending?: boolean };
}

export interface FileTask extends Task {
  filepath: string;
}

export interface WorkerState {
  config: { root: string; isolate?: boolean };
  filepath?: string;
  /** In a browser it is not set until the tests start. */
  current?: Task;
  providedContext?: Record<string, unknown>;
  rpc: { onUnhandledError(error: unknown, type: string): unknown };
}

/** The key under which the reporter greets the workers, and under which they answer. */
export const REPORTER_KEY = 'expectFaults';

export interface RunSettings {
  /** A browser cannot read the environment itself. */
  baselineMode: string | undefined;
}

/** Vitest has no public way for a setup file to learn which file it sets up, so this reads the worker's own state. */
export function workerState(): WorkerState | undefined {
  return read(globalThis, '__vitest_worker__') as WorkerState | undefined;
}

export function fullName({ name, suite }: Task): string {
  return suite && !('filepath' in suite) ? `${fullName(suite)} > ${name}` : name;
}
