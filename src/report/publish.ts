import { type Coverage, surplusOf, updateBaseline } from '../baseline/update.js';
import { relative, resolve } from '../platform/paths.js';
import { writeAtomically } from '../platform/write.js';
import { printable } from '../text/text.js';
import { checkOptions, FUNCTION, TEXT } from '../usage/input.js';
import { read } from '../values/values.js';
import { pageOf } from './html.js';
import { changeText, summaryOf } from './summary.js';
import type { Report, ReportedTestFile, ReporterOptions } from './types.js';

/** Where a report goes. */
export interface Outlets extends ReporterOptions {
  /** The absolute path of the baseline that a test file belongs to. */
  baselineOf(file: ReportedTestFile): string | undefined;
  update: boolean;
  /** The run may have left out another project's run of the same files, so it cannot show that a fault is gone. */
  partial?: boolean;
  stream: { isTTY?: boolean };
  log(text: string): void;
}

/** The absolute path of the baseline that a test file names itself. */
export function ownBaseline({ root }: Report, { baseline }: ReportedTestFile): string | undefined {
  return baseline && resolve(root, baseline);
}

export function checkReporterOptions(options: unknown): asserts options is ReporterOptions {
  const path = { ...TEXT, wanted: 'the path of the file to write' };
  checkOptions('The reporter of expect-faults', options, { json: path, html: path, onReport: FUNCTION });
}

/** Sends a report to all its outlets, and tells whether that worked. One that fails does not hold up the others. */
export async function publish(given: Report, outlets: Outlets): Promise<boolean> {
  const { json, html, onReport, log } = outlets;
  const notes: string[] = [];
  let worked = true;
  async function step(name: string, action: () => unknown): Promise<void> {
    try {
      await action();
    } catch (error) {
      worked = false;
      notes.push(`expect-faults could not ${name}.\n${printable(String(read(error, 'message') ?? error))}`);
    }
  }

  const report = { ...given };
  for (const [path, runs] of coverageOf(report, outlets)) {
    const baseline = relative(report.root, path);
    await step(outlets.update ? 'update the baseline' : 'check the baseline', async () => {
      if (outlets.update) notes.push(changeText(baseline, await updateBaseline(path, runs)));
      const others = report.stale.filter((entry) => entry.baseline !== baseline);
      report.stale = [...others, ...surplusOf(path, runs).map((entry) => ({ baseline, ...entry }))];
    });
  }
  const write = (path: string, text: string): void => writeAtomically(resolve(report.root, path), text);
  if (json) await step(`write ${json}`, () => write(json, `${JSON.stringify(report)}\n`));
  if (html) await step(`write ${html}`, () => write(html, pageOf(report)));
  const summary = summaryOf(report, outlets.stream);
  if (onReport) await step('finish onReport', () => onReport(report));

  const text = [summary, ...notes].filter(Boolean).join('\n\n');
  if (text) log(text);
  return worked;
}

function coverageOf({ root, testFiles }: Report, { baselineOf, partial }: Outlets): Map<string, Coverage[]> {
  const coverage = new Map<string, Coverage[]>();
  for (const file of testFiles) {
    const baseline = baselineOf(file);
    if (baseline === undefined) continue;
    const runs = coverage.get(baseline) ?? [];
    runs.push({
      path: resolve(root, file.path),
      complete: file.complete && !partial,
      counts: file.counts.map((each) => ({ ...each, source: each.source && resolve(root, each.source) })),
    });
    coverage.set(baseline, runs);
  }
  return coverage;
}
