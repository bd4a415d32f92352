import { createProject, IMPORT } from './project.mjs';
import { interleave, median } from './sample.mjs';

const source = "test('runaway', () => { for (let i = 0; ; i++) console.warn('try', i, 'failed'); }, 120_000);";

export const title = 'An endless loop of warnings, under a 512 MB heap';

export function measure(runner, rounds) {
  const run = createProject(runner, 'line', { 'a.test.js': IMPORT[runner] + source });
  const once = () => run({ env: { NODE_OPTIONS: '--max-old-space-size=512' }, mayFail: true });
  const { runs } = interleave({ runs: once }, rounds);
  const unclear = runs.find(({ output }) => !output.includes('more than its limit'));
  if (unclear) throw new Error(`The run did not fail at the limit:\n${unclear.output.slice(-5000)}`);
  return {
    'until the run has failed': `${median(runs.map(({ seconds }) => seconds)).toFixed(1)} s`,
    "the runner's whole output": `${median(runs.map(({ output }) => output.split('\n').length))} lines`,
  };
}
