import { MODE_VARIABLE } from '../src/baseline/mode.js';
import { localProcess } from '../src/platform/node.js';
import type { ReporterLink } from '../src/session/host.js';
import { settingsMention } from './settings.js';
import { type FileTask, REPORTER_KEY, type RunSettings, type WorkerState } from './worker.js';

/** `--reporter=blob` takes the reporter out of a shard's run, but its name is still in the config. */
const LATER_READER = /\bblob\b|expect-faults\/vitest\/reporter/;

/** The record travels in the file's `meta`, so it also reaches a reporter that reads the blobs of shards later. */
export function linkToReporter(worker: WorkerState, file: () => FileTask | undefined): ReporterLink {
  const settings = worker.providedContext?.[REPORTER_KEY] as RunSettings | undefined;
  return {
    present: settings !== undefined,
    recipe: "reporters: ['default', 'expect-faults/vitest/reporter']",
    baselineMode: settings?.baselineMode ?? localProcess?.env[MODE_VARIABLE],
    // The stacks of unclaimed faults are resolved already. The others are left alone unless someone may read them.
    wants: (outcome) =>
      settings !== undefined ||
      ['failed', 'printed', 'baselined'].includes(outcome) ||
      settingsMention(LATER_READER, worker.config.root),
    send(data) {
      Object.assign(file()?.meta ?? {}, { [REPORTER_KEY]: data });
    },
  };
}
