import type { Suite, TestCase, TestResult } from '@playwright/test/reporter';
import { joinCounts } from '../src/baseline/sum.js';
import { placed } from '../src/data/place.js';
import { addTotals, type SentFile } from '../src/data/types.js';
import { relative, resolve, slash } from '../src/platform/paths.js';
import type { SetupOptions } from '../src/policy/types.js';
import type { FileRun } from '../src/report/run.js';
import { Tries } from '../src/session/tries.js';
import { kept } from '../src/values/values.js';
import { type Sent, sentIn } from './link.js';

// Each try of each test is judged by itself, in any worker. Here they are put together into runs of files.

type Tally = Pick<SentFile, 'faults' | 'omitted' | 'counts'>;

/** A test, and what its tries and the hooks around them have sent. */
export interface TestRun {
  test: TestCase;
  tries: { result: TestResult; sent: Sent[] }[];
}

export function testRunsIn(suite: Suite): TestRun[] {
  return suite.allTests().map((test) => ({
    test,
    tries: test.results.map((result) => ({ result, sent: sentIn(result) })),
  }));
}

export function sentBy(runs: readonly TestRun[]): Sent[] {
  return runs.flatMap(({ tries }) => tries.flatMap(({ sent }) => sent));
}

export function fileRunsOf(runs: readonly TestRun[], root: string, promised: SetupOptions | undefined): FileRun[] {
  const files = new Map<string, Map<string, TestRun[]>>();
  for (const run of runs) {
    const { parent, repeatEachIndex } = run.test;
    const partOf = JSON.stringify([parent.project()?.name, repeatEachIndex]);
    kept(
      kept(files, fileOf(run.test), () => new Map()),
      partOf,
      (): TestRun[] => [],
    ).push(run);
  }
  return [...files].flatMap(([path, projects]) =>
    [...projects].flatMap(([partOf, own]) => {
      const tests = own.map(({ test }) => test);
      const file = {
        path,
        promised,
        localRoot: root,
        statuses: tests.map(statusOf),
        skipped: tests.filter(({ expectedStatus }) => expectedStatus === 'skipped').map(nameOf),
      };
      const sent = sentBy(own);
      // A failed test may not have got as far as its fixtures.
      const isUnwatched = own.some(({ test, tries }) =>
        tries.some(
          ({ result, sent }) =>
            result.status === test.expectedStatus && result.status !== 'skipped' && sent.length === 0,
        ),
      );
      const unwatched = { ...file, data: undefined, statuses: isUnwatched ? file.statuses : [] };
      if (sent.length === 0) return unwatched;
      const data = joinedData(own, sent);
      const watched = {
        ...file,
        ...shardsOf(sent),
        partOf,
        data: placed({ ...data, path: resolve(data.root, relative(root, path)), abandoned: isUnwatched }),
      };
      return [watched, unwatched];
    }),
  );
}

/** The spec file, which is not the test's own where a helper has declared that. */
export function fileOf(test: TestCase): string {
  let suite = test.parent;
  while (suite.type !== 'file' && suite.parent) suite = suite.parent;
  return slash((suite.location ?? test.location).file);
}

function statusOf(test: TestCase): string {
  const outcome = test.outcome();
  return outcome === 'skipped' ? outcome : outcome === 'unexpected' ? 'failed' : 'passed';
}

/** The path starts with the root, the project and the file. */
export function nameOf(test: TestCase): string {
  return test.titlePath().slice(3).filter(Boolean).join(' > ');
}

/** Any other shard may hold more tests of the same file. */
function shardsOf(sent: readonly Sent[]): Pick<FileRun, 'run' | 'otherRuns'> {
  const shards = sent.flatMap(({ selection }) => selection.shard ?? []);
  const [first] = shards;
  if (!first) return {};
  const all = Array.from({ length: first.total }, (_, index) => `shard ${index + 1}/${first.total}`);
  return { run: all.splice(first.current - 1, 1)[0], otherRuns: all };
}

function joinedData(runs: readonly TestRun[], sent: readonly Sent[]): SentFile {
  const all = sent.map(({ data }) => data);
  // A hook runs again in each worker that gets a test of its file, and counts once.
  const tallies = [
    tallyOf(
      sent.filter(({ isHook }) => isHook),
      'outside the tests',
    ),
    ...runs.map((run) => {
      const label = `"${nameOf(run.test)}", line ${run.test.location.line}`;
      return tallyOf(
        sentBy([run]).filter(({ isHook }) => !isHook),
        label,
      );
    }),
  ];
  return {
    ...(all[0] as SentFile),
    baseline: all.find(({ baseline }) => baseline)?.baseline,
    faults: tallies.flatMap(({ faults }) => faults),
    omitted: addTotals(tallies.map(({ omitted }) => omitted)),
    counts: joinCounts(
      tallies.flatMap(({ counts }) => counts),
      'most',
    ),
    exemptions: all.flatMap(({ exemptions }) => exemptions),
    loaded: [...new Set(all.flatMap(({ loaded }) => loaded))],
  };
}

function tallyOf(sent: readonly Sent[], label: string): Tally {
  const tries = new Tries();
  for (const { data, isFinal } of sent) {
    tries.retry(label);
    const isRepeat = tries.repeats();
    const faults = data.faults.filter((fault) => fault.outcome !== 'failed' || !isRepeat(fault));
    tries.add({ faults, omitted: data.omitted, counted: [], final: isFinal ? [label] : [], unprinted: [] });
  }
  const counts = joinCounts(
    sent.flatMap(({ data }) => data.counts),
    'most',
  );
  return {
    faults: tries.faults,
    omitted: tries.omitted,
    counts: counts.map((each) => ({ ...each, byTest: { [label]: each.count } })),
  };
}
