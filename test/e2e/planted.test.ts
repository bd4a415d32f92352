import { describe, expect, test } from 'vitest';
import { checkPlanted } from '../planted/check';
import { problemsIn } from '../planted/oracle';
import { node, RUNNERS, scratch } from '../support/project';

describe.each(RUNNERS)('%s', (runner) => {
  test('each planted fault fails its own test or file once, and a baseline admits just those', async () => {
    const { failures, plants } = await checkPlanted({ runner, seed: 1, count: 2, parent: scratch, node });
    expect(failures).toEqual([]);
    expect(plants).toBeGreaterThan(10);
  });
});

test('the oracle notices a fault that fails nothing, and one that is listed twice', () => {
  const files = [
    { name: 'f0', blocks: [{ test: 't', plants: [{ tag: 'Tag1x', route: 'warn', file: 'f0', test: 't' }] }] },
  ];
  const fault = { message: 'Tag1x', outcome: 'failed', testFile: 'f0.test.js', test: 't' };
  const run = {
    code: 0,
    output: '',
    results: { f0: { statuses: { t: 'passed' } } },
    report: { faults: [fault, fault] },
  };
  expect(problemsIn(run, files, () => ['failed'])).toEqual([
    'f0 > t: expected failed, got passed',
    'the failure of f0 > t: expected Tag1x, got nothing',
    'the report of Tag1x (warn): expected failed, got failed, failed',
    'the exit code: expected 1, got 0',
  ]);
});
