import type { Attachable } from './attach.js';

// The parts of Jest's reporter API that are the same from 29 on.

export interface GlobalConfig {
  rootDir: string;
  projects?: readonly unknown[];
  reporters?: readonly (readonly [string, unknown])[] | undefined;
  /** The files are loaded, and no test runs. */
  collectTests?: boolean;
  shard?: { shardIndex: number; shardCount: number };
  silent?: boolean;
  watch?: boolean;
  watchAll?: boolean;
  onlyChanged?: boolean;
  onlyFailures?: boolean;
  findRelatedTests?: boolean;
  changedSince?: string | undefined;
  lastCommit?: boolean;
  filter?: string | undefined;
  /** Jest 29 has the first, and later ones the second. */
  testPathPattern?: string;
  testPathPatterns?: { patterns: readonly string[] };
  nonFlagArgs?: readonly string[];
}

export interface FileResult {
  testFilePath: string;
  testExecError?: unknown;
  testResults: { status: string }[];
}

export interface Test {
  context: { config: Attachable };
}

export interface RunResult {
  numTotalTestSuites: number;
  testResults: FileResult[];
}
