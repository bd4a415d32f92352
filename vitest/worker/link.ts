import { MODE_VARIABLE } from '../../src/baseline/mode.js';
import { placed } from '../../src/data/place.js';
import { localProcess } from '../../src/platform/node.js';
import { printOnConsole } from '../../src/routing/output.js';
import type { ReporterLink } from '../../src/session/host.js';
import { explain } from '../../src/text/explain.js';
import { REPORTER_KEY, type RunSettings } from '../shared/settings.js';
import { type FileTask, workerState } from './internals.js';
import { settingsMention } from './search.js';

const REPORTER = /expect-faults\/vitest\/reporter/;
/** `--reporter=blob` takes the reporter out of a shard's run, but its name is still in the config. */
const BLOB = /\bblob\b/;
const RECIPE =
  "Add the plugin from 'expect-faults/vitest/plugin'. Or list the reporter at the top of the config, not inside a project. A --reporter flag replaces that list.\nreporters: ['default', 'expect-faults/vitest/reporter']";

/** The data travels in the file's `meta`, so it also reaches a reporter that reads the blobs of shards later. */
export function linkToReporter(
  settings: RunSettings | undefined,
  root: string,
  file: () => FileTask | undefined,
): ReporterLink {
  const mention = (word: RegExp): boolean => settingsMention(word, root);
  const isMisplaced = (): boolean =>
    Boolean(workerState()?.config?.name) &&
    mention(REPORTER) &&
    mention(/\bprojects\b/) &&
    !mention(/--reporter/) &&
    !mention(BLOB);

  const isMergedLater = (): boolean => !settings && (mention(BLOB) || mention(REPORTER));

  return {
    present: settings !== undefined,
    recipe: RECIPE,
    baselineMode: settings?.baselineMode ?? localProcess?.env[MODE_VARIABLE],
    // In a page the search takes many requests, so it waits for the end of the file.
    willBeRead: () => settings !== undefined || !localProcess || isMergedLater(),
    send(data) {
      // A merge may run on another machine, which lacks the source maps.
      const mustPlace = data.faults.length + data.exemptions.length > 0 && isMergedLater();
      Object.assign(file()?.meta ?? {}, { [REPORTER_KEY]: mustPlace ? placed(data) : data });
      if (settings || data.faults.length === 0 || !isMisplaced()) return;
      const problem =
        'The config names the reporter of expect-faults, but Vitest has not loaded it, so these faults are in no report.';
      printOnConsole('warn', explain({ problem, solution: RECIPE }));
    },
  };
}
