import type { FileRun } from '../../src/report/run.js';
import type { Share } from '../../src/report/types.js';
import type { GlobalConfig, RunResult } from './reporter-api.js';

// What a run of Jest's may have left out.

/** Whether a project that runs the same files may have been left out. Jest does not tell a reporter how it chose. */
export function mayLackProject(config: GlobalConfig, projectsRun: number, result: RunResult): boolean {
  if (process.argv.some((arg) => /^--((select|ignore)-?)?projects\b/i.test(arg))) return true;
  const { projects = [], onlyChanged, onlyFailures, findRelatedTests, nonFlagArgs = [], shard } = config;
  if (projects.length < 2) return false;
  const wasCutShort = result.testResults.length < result.numTotalTestSuites;
  const isUnexplained = projectsRun < projects.length && nonFlagArgs.length === 0 && !shard;
  return Boolean(onlyChanged || onlyFailures || findRelatedTests || wasCutShort || isUnexplained);
}

/** With several projects, any other shard may hold another run of the same file. */
export function shardOf({ shard, projects = [] }: GlobalConfig): Pick<FileRun, 'run' | 'otherRuns'> {
  if (!shard || projects.length < 2) return {};
  const all = Array.from({ length: shard.shardCount }, (_, index) => `shard ${index + 1}/${shard.shardCount}`);
  return { run: all.splice(shard.shardIndex - 1, 1)[0], otherRuns: all };
}

/** The flags that change which files the config has. */
const NARROWING =
  /^--(test-?(match|regex|path-?ignore-?patterns)|roots|root-?dir|module-?path-?ignore-?patterns|((select|ignore)-?)?projects)(=|$)/i;

export function shareOf(config: GlobalConfig, result: RunResult): Share {
  const { shard } = config;
  const filters = [
    config.nonFlagArgs?.length,
    config.onlyChanged,
    config.onlyFailures,
    config.changedSince,
    config.lastCommit,
    config.filter,
    config.testPathPattern,
    config.testPathPatterns?.patterns.length,
  ];
  const isPartial =
    filters.some(Boolean) ||
    result.testResults.length < result.numTotalTestSuites ||
    process.argv.some((arg) => NARROWING.test(arg));
  return { suite: 'jest', of: shard?.shardCount ?? 1, has: isPartial ? [] : [(shard?.shardIndex ?? 1) - 1] };
}
