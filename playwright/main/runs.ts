import { isDeepStrictEqual } from 'node:util';
import type { Suite, TestCase, TestResult } from '@playwright/test/reporter';
import { joinCounts } from '../../src/baseline/sum.js';
import { placed } from '../../src/data/place.js';
import { addTotals, type SentFile } from '../../src/data/types.js';
import { relative, resolve, slash } from '../../src/platform/paths.js';
import type { SetupOptions } from '../../src/policy/types.js';
import type { FileRun } from '../../src/report/run.js';
import { Tries } from '../../src/session/tries.js';
import { groupBy } from '../../src/values/values.js';
import { type Sent, sentIn } from '../shared/link.js';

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

/** `isNarrowed` says that the run may have left out some files. */
export function fileRunsOf(
  runs: readonly TestRun[],
  root: string,
  promised: SetupOptions | undefined,
  isNarrowed: boolean,
): FileRun[] {
  const partOf = ({ test }: TestRun): string => JSON.stringify([test.parent.project()?.name, test.repeatEachIndex]);
  return groupBy(runs, partOf).flatMap((project) => {
    const specs = new Map(groupBy(project, ({ test }) => fileOf(test)).map((own) => [fileOf(own[0].test), own]));
    const ofFixtures = sentBy(project).filter(({ isFixture }) => isFixture);
    const fileIn = ({ data }: Sent): string => resolve(root, relative(data.root, data.path));
    return [...new Set([...specs.keys(), ...ofFixtures.map(fileIn)])].flatMap((path): FileRun[] => {
      const own = specs.get(path) ?? [];
      const fixtures = ofFixtures.filter((each) => fileIn(each) === path);
      // Any test of the project may be the one that uses a worker fixture.
      const tests = (own.length > 0 ? own : project).map(({ test }) => test);
      const file = {
        path,
        localRoot: root,
        statuses: [...tests.map(statusOf), ...(own.length === 0 && isNarrowed ? ['unknown'] : [])],
        skipped: tests.filter(({ expectedStatus }) => expectedStatus === 'skipped').map(nameOf),
        hasCondition: tests.some((test) => test.expectedStatus === 'skipped' && !isDeclaredSkipped(test)),
        isFixture: own.length === 0,
      };
      const sent = [...ownOf(sentBy(own)), ...fixtures];
      const isUnwatched = own.some(hasRunUnwatched);
      const skips = file.statuses.filter((status) => sent.length === 0 && status === 'skipped');
      const unwatched = { ...file, promised, data: undefined, statuses: isUnwatched ? file.statuses : skips };
      if (sent.length === 0) return [unwatched];
      const data = joinedData(own, sent);
      const watched = {
        ...file,
        ...shardsOf(sent),
        partOf: partOf(project[0]),
        data: placed({ ...data, path: resolve(data.root, relative(root, path)), abandoned: isUnwatched }),
      };
      return [watched, unwatched];
    });
  });
}

function ownOf(sent: readonly Sent[]): Sent[] {
  return sent.filter(({ isFixture }) => !isFixture);
}

/** A failed test may not have got as far as its fixtures. */
function hasRunUnwatched({ test, tries }: TestRun): boolean {
  return tries.some(
    ({ result: { status }, sent }) => status === test.expectedStatus && status !== 'skipped' && sent.length === 0,
  );
}

/** The spec file, which is not the test's own where a helper has declared that. */
export function fileOf(test: TestCase): string {
  let suite = test.parent;
  while (suite.type !== 'file' && suite.parent) suite = suite.parent;
  return slash((suite.location ?? test.location).file);
}

/** A call such as `test.skip(condition)` stands at another place than the test or its block. */
function isDeclaredSkipped({ annotations, location, parent }: TestCase): boolean {
  const places = [location];
  for (let suite: Suite | undefined = parent; suite?.location; suite = suite.parent) places.push(suite.location);
  return annotations.some(
    (each) => each.type === 'skip' && places.some((place) => isDeepStrictEqual(place, each.location)),
  );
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
  // A hook or a worker fixture runs again in each worker that needs it, and counts once.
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
