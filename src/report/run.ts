import { isUpdate, MODE_VARIABLE } from '../baseline/mode.js';
import type { FileData } from '../data/types.js';
import { slash } from '../platform/paths.js';
import { explain } from '../text/explain.js';
import { joinReports, reportOfFile } from './assemble.js';
import { type Outlets, ownBaseline, publish } from './publish.js';
import type { ReporterOptions } from './types.js';

/** What a runner knows of one test file, and the record that the file sent. */
export interface FileRun {
  data: FileData | undefined;
  /** The root of its project on this machine, where the record may come from another. */
  localRoot?: string;
  /** The runner's word for each test but a `todo`, with one more `failed` for an error outside them. */
  statuses: string[];
}

export interface Run extends Pick<Outlets, 'partial' | 'stream' | 'log'> {
  root: string;
  files: FileRun[];
}

/** All that a reporter does at the end of a run. It gives `false` if the run must fail. */
export async function finishRun({ root, files, ...terminal }: Run, options: ReporterOptions): Promise<boolean> {
  const parts = files.flatMap(({ data, localRoot, statuses }) => {
    const passed = statuses.every((status) => status === 'passed');
    return data ? { report: reportOfFile(data, passed), localRoot: slash(localRoot ?? data.root) } : [];
  });
  const report = joinReports(parts, slash(root));
  const update = isUpdate(process.env[MODE_VARIABLE]);
  const baselineOf: Outlets['baselineOf'] = (file) => ownBaseline(report, file);
  const published = await publish(report, { ...options, ...terminal, update, baselineOf });

  if (!files.some(({ statuses }) => statuses.includes('passed'))) return published;
  if (parts.length === 0) {
    const problem = 'No test file sent a record to the reporter of expect-faults, so its report is empty.';
    terminal.log(explain({ problem, solution: "Add the setup line of expect-faults to the runner's config." }));
    return published && !update;
  }
  if (update && !report.testFiles.some(baselineOf)) {
    const problem = `${MODE_VARIABLE}=update wrote nothing, because no test file has a baseline.`;
    terminal.log(
      explain({ problem, solution: "Name it in the setup file: setup({ baseline: 'faults.baseline.json' })." }),
    );
    return false;
  }
  return published;
}
