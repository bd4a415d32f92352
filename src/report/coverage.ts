import { listUses } from '../baseline/hints.js';
import { joinCounts } from '../baseline/sum.js';
import { type Coverage, excessOf } from '../baseline/update.js';
import { relative, resolve } from '../platform/paths.js';
import { indent, oneLine } from '../text/text.js';
import { groupBy, kept } from '../values/values.js';
import type { Report, ReportedTestFile } from './types.js';

/** The absolute path of the baseline that a test file names itself. */
export function ownBaseline({ root }: Report, { baseline }: ReportedTestFile): string | undefined {
  return baseline && resolve(root, baseline);
}

/** The runs of test files, by the baseline that they belong to. */
export function coverageOf(
  { root, testFiles }: Report,
  baselineOf: (file: ReportedTestFile) => string | undefined,
): Map<string, Coverage[]> {
  const coverage = new Map<string, Coverage[]>();
  const present = new Set(testFiles.map(({ run }) => run));
  for (const file of withPartsJoined(testFiles)) {
    const baseline = baselineOf(file);
    if (baseline === undefined) continue;
    kept(coverage, baseline, () => []).push({
      path: resolve(root, file.path),
      complete: ranAllItCould(file) && (file.otherRuns ?? []).every((run) => present.has(run)),
      skipped: file.skipped ?? [],
      counts: file.counts.map((each) => ({ ...each, source: each.source && resolve(root, each.source) })),
    });
  }
  return coverage;
}

function ranAllItCould({ complete, skipped }: ReportedTestFile): boolean {
  return complete || skipped !== undefined;
}

/** A test may be in several parts, as those of a setup project are in every shard. */
function withPartsJoined(testFiles: readonly ReportedTestFile[]): ReportedTestFile[] {
  return groupBy(testFiles, (file) => (file.partOf ? `${file.partOf}\0${file.path}` : file)).map((parts) => {
    if (parts.length === 1) return parts[0];
    return {
      ...parts[0],
      baseline: parts.find(({ baseline }) => baseline)?.baseline,
      complete: parts.every(({ complete }) => complete),
      skipped: parts.every(ranAllItCould) ? parts.flatMap(({ skipped = [] }) => skipped) : undefined,
      counts: joinCounts(
        parts.flatMap(({ counts }) => counts),
        'most',
      ),
    };
  });
}

/** One text for each entry that the tests of a file have exceeded together, where each was checked by itself. */
export function exceededTogether(report: Report): string[] {
  const coverage = coverageOf(report, (file) => file.partOf && ownBaseline(report, file));
  const texts = [...coverage].flatMap(([baseline, runs]) =>
    runs.flatMap((run) =>
      excessOf(baseline, run).map(({ message, count, allowed, byTest = {} }) => {
        const [name, file] = [baseline, run.path].map((path) => oneLine(relative(report.root, path)));
        const head = `The run fails, because the baseline ${name} allows ${allowed} of this message in ${file}, and its tests raised ${count}:`;
        return [
          head,
          indent(oneLine(message)),
          'The new one may be in any of these:',
          listUses(Object.entries(byTest).map(([test, times]) => [oneLine(test), times])),
        ].join('\n');
      }),
    ),
  );
  return [...new Set(texts)];
}
