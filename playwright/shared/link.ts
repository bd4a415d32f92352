import type { TestInfo } from '@playwright/test';
import type { TestResult } from '@playwright/test/reporter';
import type { SentFile } from '../../src/data/types.js';
import { usageError } from '../../src/usage/errors.js';

/** Which tests the command has chosen. */
export interface Selection {
  /** It may have left out some tests of a file, or a project. */
  cuts: boolean;
  /** It may have left out some files. */
  narrows: boolean;
  shard: { current: number; total: number } | null;
}

/** Why a test's status may not tell of all faults, for which the reporter names it. Only `hidden` fails the run. */
export type Gap = 'blocked' | 'unwatched' | 'hidden';

/** What one try of a test, one run of a `beforeAll` or `afterAll` hook, or one setup of a worker fixture tells the reporter. */
export interface Sent {
  data: SentFile;
  isHook: boolean;
  /** Its data is that of a worker fixture's file. */
  isFixture?: boolean;
  /** Its failure is one that no retry forgives. */
  isFinal: boolean;
  /** The blobs of earlier releases lack this. */
  gaps?: Gap[];
  /** Blobs are merged by another command, which knows nothing of this one. */
  selection: Selection;
}

/** The workers inherit it. `withFaults` sets it to AWAITED, and the reporter to its selection. */
export const REPORTER_VARIABLE = 'EXPECT_FAULTS_REPORTER';
export const AWAITED = 'awaited';
export const RECIPE =
  "Make withFaults from 'expect-faults/playwright/config' the outermost call around the config. With a reporter flag, name expect-faults/playwright/reporter in it too.";

/** Playwright's reports do not show an attachment whose name starts with an underscore, and blobs keep it. */
const NAME = '_expect-faults';

/** That of the reporter, if there is one. */
export function selectionOfRun(): Selection | undefined {
  const value = process.env[REPORTER_VARIABLE];
  if (value !== AWAITED) return value ? JSON.parse(value) : undefined;
  throw usageError({
    problem:
      "The reporter of expect-faults is not part of this run, so nothing would add up a baseline's counts or notice an unwatched file.",
    solution: RECIPE,
  });
}

export function send({ attachments }: TestInfo, sent: Sent): void {
  attachments.push({ name: NAME, contentType: 'application/json', body: Buffer.from(JSON.stringify(sent)) });
}

export function sentIn({ attachments }: TestResult): Sent[] {
  return attachments.flatMap(({ name, body }) => (name === NAME && body ? JSON.parse(String(body)) : []));
}
