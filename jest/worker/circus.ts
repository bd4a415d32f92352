import type { TestInfo } from '../../src/owners/owner.js';
import { skippedNames } from '../../src/session/host.js';
import { kept, read } from '../../src/values/values.js';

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
  invocations: number;
  name: string;
  parent: Block;
  fn: TestFn;
  concurrent: boolean;
  failing: boolean;
  mode?: string;
  /** Set once it is over: `done`, `skip` or `todo`. */
  status?: string | null;
  errors: unknown[];
  asyncError: Error;
}

export interface Block {
  type: 'describeBlock';
  name: string;
  parent?: Block;
  mode?: string;
  children: (Block | Test)[];
  hooks: Hook[];
}

export interface CircusState {
  rootDescribeBlock: Block;
  currentDescribeBlock: Block;
  currentlyRunningTest?: Test | null;
  hasStarted: boolean;
  hasFocusedTests?: boolean;
  testNamePattern?: RegExp | null;
  randomize?: boolean;
  unhandledErrors: unknown[];
}

export type Handler = (event: {
  name: string;
  test?: Test;
  hook?: Hook;
  describeBlock?: Block;
}) => void | Promise<void>;

export function circusState(): CircusState | undefined {
  const key = Object.getOwnPropertySymbols(globalThis).find((symbol) => symbol.description === 'JEST_STATE_SYMBOL');
  return key && (read(globalThis, key) as CircusState);
}

/** Absent before Jest 30. */
export function circusHandlers(): Handler[] | undefined {
  return read(globalThis, Symbol.for('EVENT_HANDLERS')) as Handler[] | undefined;
}

/** A block and those around it, innermost first. */
export function blocksFrom(block: Block | undefined): Block[] {
  return block ? [block, ...blocksFrom(block.parent)] : [];
}

export function testsIn(block: Block): Test[] {
  return block.children.flatMap((child) => (child.type === 'test' ? child : testsIn(child)));
}

export function infoOf(test: Test): TestInfo {
  const blocks = blocksFrom(test.parent);
  const names = [test, ...blocks.slice(0, -1)].map(({ name }) => name);
  return { name: names.reverse().join(' > '), identity: test, blocks, expectsFailure: test.failing };
}

const declared = new WeakMap<Block, Test[]>();

/** A file's tests in the order of their declaration. The first call has to come before `--randomize` shuffles them. */
export function declaredIn(root: Block): Test[] {
  return kept(declared, root, testsIn);
}

/** The names of the tests that the file's own code has skipped. */
export function skippedIn(root: Block): string[] {
  const isSkipped = (test: Test): boolean =>
    test.mode !== 'todo' && [test, ...blocksFrom(test.parent)].some(({ mode }) => mode === 'skip');
  return skippedNames(declaredIn(root), (test) => infoOf(test).name, isSkipped);
}

/** The matchers by name, which each `expect` looks up as it is called. */
export function matcherRegistry(): object | undefined {
  return read(read(globalThis, Symbol.for('$$jest-matchers-object')), 'matchers') as object | undefined;
}

/** Jest keeps an error by itself, or as a pair with the place of its test or hook. */
export function errorIn(entry: unknown): unknown {
  return Array.isArray(entry) ? entry[0] : entry;
}

/** The root folder, which Jest tells a test file of only through its snapshots. */
export function rootIn(expectState: unknown): string | undefined {
  return read(read(expectState, 'snapshotState'), '_rootDir') as string | undefined;
}

/** How many snapshots the file has taken. It only words a hint, so a change inside Jest does no harm. */
export function snapshotsIn(expectState: unknown): number {
  const snapshots = read(expectState, 'snapshotState');
  return ['added', 'matched', 'unmatched', 'updated'].reduce((sum, key) => sum + Number(read(snapshots, key)), 0);
}
