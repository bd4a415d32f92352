import { MODE_VARIABLE } from '../../src/baseline/mode.js';
import { realFs, realProcess } from '../../src/platform/node.js';
import type { ReporterLink } from '../../src/session/host.js';
import { FOLDER_VARIABLE } from '../shared/settings.js';

export function linkToReporter(): ReporterLink {
  const folder = realProcess?.env[FOLDER_VARIABLE];
  return {
    present: Boolean(folder),
    recipe:
      "Wrap the config in withFaults from 'expect-faults/jest/config'. Or list the reporter at the top of the config, not inside a project. A reporter flag on the command line replaces that list.\nreporters: ['default', 'expect-faults/jest/reporter']",
    baselineMode: process.env[MODE_VARIABLE],
    willBeRead: () => Boolean(folder),
    send(data) {
      if (!folder) return;
      try {
        // A quiet file's line is the evidence that it was watched. Each worker has one file, and may be a thread.
        const worker = `${realProcess?.pid}-${realProcess?.env.JEST_WORKER_ID}`;
        realFs?.writeFileSync(`${folder}/${worker}`, `\n${JSON.stringify(data)}`, { flag: 'a' });
      } catch (error) {
        // A report must not fail a test. An abandoned file may be noticed only after the run has ended.
        if (data.abandoned) return;
        realProcess?.stderr.write(`expect-faults could not report on ${data.path}: ${error}\n`);
      }
    },
  };
}
