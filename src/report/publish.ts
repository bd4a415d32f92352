import type { Mode } from '../baseline/mode.js';
import { surplusOf, updateBaseline } from '../baseline/update.js';
import { fromRoot, relative } from '../platform/paths.js';
import { writeAtomically } from '../platform/write.js';
import { printable } from '../text/text.js';
import { checkOptions, FUNCTION, oneOf, type Shape, TEXT } from '../usage/input.js';
import { read } from '../values/values.js';
import { coverageOf, exceededTogether } from './coverage.js';
import { pageOf } from './html.js';
import { changeText, summaryOf } from './summary.js';
import type { Report, ReportedTestFile, ReporterOptions } from './types.js';
import { unusedIn } from './unused.js';

/** Where a report goes. */
export interface Outlets extends ReporterOptions {
  /** The absolute path of the baseline that a test file belongs to. */
  baselineOf(file: ReportedTestFile): string | undefined;
  mode: Mode | undefined;
  stream: { isTTY?: boolean };
  log(text: string): void;
}

const PATH: Shape = { ...TEXT, wanted: 'the path of the file to write' };
export const REPORTER_SHAPES: Record<keyof ReporterOptions, Shape> = {
  json: PATH,
  html: PATH,
  stale: oneOf(['list', 'fail']),
  unused: oneOf(['list', 'fail']),
  onReport: FUNCTION,
};

export function checkReporterOptions(options: unknown): asserts options is ReporterOptions {
  checkOptions('The reporter of expect-faults', options, REPORTER_SHAPES);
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

  const unused = unusedIn(given);
  const report = { ...given, ...(unused.length > 0 && { unused }) };
  for (const [path, runs] of coverageOf(report, outlets.baselineOf)) {
    const baseline = relative(report.root, path);
    await step(outlets.mode ? 'update the baseline' : 'check the baseline', async () => {
      if (outlets.mode) notes.push(changeText(baseline, await updateBaseline(path, runs, outlets.mode), outlets.mode));
      const others = report.stale.filter((entry) => entry.baseline !== baseline);
      report.stale = [...others, ...surplusOf(path, runs).map((entry) => ({ baseline, ...entry }))];
    });
  }
  await step('add up the counts', () => {
    const exceeded = exceededTogether(report);
    notes.push(...exceeded);
    worked &&= exceeded.length === 0;
  });
  if (outlets.stale === 'fail' && report.stale.length > 0) {
    worked = false;
    notes.push("The run fails, because the baseline has stale entries and the reporter's option stale is 'fail'.");
  }
  if (outlets.unused === 'fail' && unused.length > 0) {
    worked = false;
    notes.push("The run fails, because an exemption is unused and the reporter's option unused is 'fail'.");
  }
  const write = (path: string, text: string): void => writeAtomically(fromRoot(report.root, path), text);
  if (json) await step(`write ${json}`, () => write(json, `${JSON.stringify(report)}\n`));
  if (html) await step(`write ${html}`, () => write(html, pageOf(report)));
  const summary = summaryOf(report, outlets.stream);
  if (onReport) await step('finish onReport', () => onReport(report));

  const text = [summary, ...notes].filter(Boolean).join('\n\n');
  if (text) log(text);
  return worked;
}
