import { read } from '../src/values/values.js';

// Jest's runner keeps its state and its event handlers on the sandbox's global. Reading them there costs nothing, where
// importing `jest-circus` would load it anew for every test file, and would fail under a strict package manager.

export type TestFn = (this: unknown, ...args: unknown[]) => unknown;

export interface Hook {
  type: 'beforeAll' | 'afterAll' | 'beforeEach' | 'afterEach';
  fn: TestFn;
  parent: Block;
  asyncError: Error;
  seenDone: boolean;
  timeout: number | undefined;
}

export interface Test {
  type: 'test';
  name: string;
  parent: Block;
  fn: TestFn;
  concurrent: boolean;
  failing: boolean;
  errors: unknown[];
  asyncError: Error;
}

export interface Block {
  type: 'describeBlock';
  name: string;
  parent?: Block;
  children: (Block | Test)[];
  hooks: Hook[];
}

export interface CircusState {
  rootDescribeBlock: Block;
  currentlyRunningTest?: Test | null;
  hasStarted: boolean;
  unhandledErrors: unknown[];
}

export type Handler = (event: { name: string; test?: Test }) => void | Promise<void>;

export function circusState(): CircusState | undefined {
  const key = Object.getOwnPropertySymbols(globalThis).find((symbol) => symbol.description === 'JEST_STATE_SYMBOL');
  return key && (read(globalThis, key) as CircusState);
}

/** Absent before Jest 30. */
export function circusHandlers(): Handler[] | undefined {
  return read(globalThis, Symbol.for('EVENT_HANDLERS')) as Handler[] | undefined;
}

export function fullName({ name, parent }: Test | Block): string {
  return parent?.parent ? `${fullName(parent)} > ${name}` : name;
}

/** Fails a test beside its own errors. For `test.failing` these count as the failure that it expects, as in Vitest. */
export function failTest(test: Test, errors: unknown[]): void {
  if (!test.failing) test.errors.push(...errors);
  else if (errors.length > 0) test.errors = test.errors.filter((error) => read(error, 0) !== test.asyncError);
}
