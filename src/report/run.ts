import { MODE_VARIABLE, modeOf } from '../baseline/mode.js';
import type { FaultData, FileData } from '../data/types.js';
import { skipsForGood } from '../guesses/skips.js';
import { readText } from '../platform/files.js';
import { relative, slash } from '../platform/paths.js';
import { canFail } from '../policy/options.js';
import type { SetupOptions } from '../policy/types.js';
import { explain } from '../text/explain.js';
import { orUndefined } from '../values/values.js';
import { joinReports, reportOfFile } from './assemble.js';
import { ownBaseline } from './coverage.js';
import { type Outlets, publish } from './publish.js';
import type { ReportedTestFile, ReporterOptions, Share } from './types.js';

/** What a runner knows of one test file, and the data that the file sent. */
export interface FileRun extends Pick<ReportedTestFile, 'run' | 'otherRuns' | 'partOf'> {
  path: string;
  data: FileData | undefined;
  /** The options with which the config has promised to set it up, by the plugin or `withFaults`. */
  promised?: SetupOptions | undefined;
  /** The root of its project on this machine, since its data may come from another. */
  localRoot?: string;
  /** The runner's word for each test but a `todo`, with one more `failed` for an error outside them. */
  statuses: string[];
  /** The names of those that the file's own code has skipped. */
  skipped: string[];
  /** Set where the runner has shown that one of those is skipped on a condition. */
  hasCondition?: boolean;
  /** It is the file of a worker fixture, and the tests are all those that may use it. */
  isFixture?: boolean;
}

export interface Run extends Pick<Outlets, 'stream' | 'log'> {
  /** The run may have left out another project's run of the same files, so it cannot show that a fault is gone. */
  partial: boolean;
  /** Which parts of the suite it has covered. */
  share(): Share | Promise<Share>;
  /** What to do about an unwatched file, where the runner has no setup files. */
  aboutUnwatched?: string;
  root: string;
  files: FileRun[];
}

/** All that a reporter does at the end of a run. It gives `false` if the run must fail. */
export async function finishRun(
  { root, files, partial, share, aboutUnwatched, ...terminal }: Run,
  options: ReporterOptions,
): Promise<boolean> {
  const parts = files.flatMap((file) => {
    const { data, run, otherRuns, partOf } = file;
    if (!data) return [];
    const localRoot = slash(file.localRoot ?? data.root);
    const coverage = {
      ...(partial || data.abandoned ? { complete: false } : completenessOf(file)),
      ...(run && { run, otherRuns }),
    };
    return { report: reportOfFile(data, { ...coverage, ...(partOf && { partOf }) }), localRoot };
  });
  const unwatched = files.filter(({ promised, data, statuses }) => promised && !data && statuses.some(hasRun));
  // A file of which no test has run sends nothing, and may have needed any rule.
  const hasGap = files.some(
    (file) => !file.data && file.statuses.length > 0 && !file.statuses.some(hasRun) && !skipsAllForGood(file),
  );
  const shared = async (): Promise<Share> => ({ ...(await share()), ...(hasGap && { has: [] }) });
  const joined = joinReports(parts, slash(root));
  const report = {
    ...joined,
    ...((options.json || options.onReport || joined.exemptions) && { shares: [await shared()] }),
    ...(unwatched.length > 0 && { unwatched: [...new Set(unwatched.map(({ path }) => relative(root, path)))].sort() }),
  };
  const mode = modeOf(process.env[MODE_VARIABLE]);
  const baselineOf: Outlets['baselineOf'] = (file) => ownBaseline(report, file);
  const published = await publish(report, { ...options, ...terminal, mode, baselineOf });

  const complain = (problem: string, solution: string): void => terminal.log(explain({ problem, solution }));
  if (unwatched.some(({ promised = {} }) => canFail(promised))) {
    complain(
      'The run fails, because the options of expect-faults could have failed a test in an unwatched file.',
      aboutUnwatched ??
        'Look for what keeps setup files from running for it, such as a custom pool or runner, or a plugin that replaces the list of setup files. If blobs are being merged, each shard needs the plugin too. Else upgrade expect-faults.',
    );
    return false;
  }
  if (unwatched.length > 0 || !files.some(({ statuses }) => statuses.includes('passed'))) return published;
  if (parts.length === 0) {
    const problem = 'No test file sent its faults to the reporter of expect-faults, so its report is empty.';
    complain(problem, "Add the setup line of expect-faults to the runner's config.");
    return published && !mode;
  }
  if (!mode || report.testFiles.some(baselineOf)) return published;
  const problem = `${MODE_VARIABLE}=${mode} wrote nothing, because no test file has a baseline.`;
  complain(problem, "Give the option baseline: 'faults.baseline.json' to the plugin or to setup().");
  return false;
}

function completenessOf(file: FileRun): Pick<ReportedTestFile, 'complete' | 'skipped'> {
  const { statuses, skipped, isFixture } = file;
  const others = statuses.filter((status) => status !== 'passed');
  if (others.length === 0) return { complete: true };
  if (others.length > skipped.length || others.some((status) => status !== 'skipped')) return { complete: false };
  return { complete: isFixture || skipsAllForGood(file), skipped };
}

function skipsAllForGood({ path, statuses, hasCondition }: FileRun): boolean {
  const skips = statuses.filter((status) => status !== 'passed').length;
  return !hasCondition && skipsForGood(orUndefined(() => readText(path)) ?? '', skips);
}

/** Marks the printed faults whose text the runner has kept back. Node's warnings and streams go past its console. */
export function markHidden(data: FileData | undefined, hides: (fault: FaultData) => boolean): void {
  for (const fault of data?.faults ?? []) {
    const isLogged = fault.outcome === 'printed' && fault.channel !== 'process' && fault.channel !== 'stream';
    if (isLogged && hides(fault)) fault.hidden = true;
  }
}

function hasRun(status: string): boolean {
  return status === 'passed' || status === 'failed';
}
