import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { TestInfo } from '@playwright/test';
import { readText } from '../../src/platform/files.js';
import { named } from '../../src/usage/named.js';

// A retry runs in a new worker. A failure that it must not forgive gets there through Playwright's output folder.

function pathFor({ project, testId }: TestInfo): string {
  return join(project.outputDir, '.expect-faults', testId);
}

/** The tries that have such a failure of their own. */
const final = new WeakSet<TestInfo>();

/** The failure of an earlier try that this one has to fail with. */
export function standingFailure(info: TestInfo): Error | undefined {
  if (final.has(info)) return undefined;
  if (info.retry === 0) return void rmSync(pathFor(info), { force: true });
  const text = readText(pathFor(info));
  if (text === undefined) return undefined;
  const error = named('UnclaimedFaultError', `A retry does not forgive the faults of an earlier try.\n${text}`);
  return Object.assign(error, { stack: `${error.name}: ${error.message}` });
}

export function keepStanding(info: TestInfo, message: string): void {
  final.add(info);
  mkdirSync(dirname(pathFor(info)), { recursive: true });
  writeFileSync(pathFor(info), message);
}
