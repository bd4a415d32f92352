import { createProject, IMPORT, SAVE } from './project.mjs';
import { interleave, median, ratio } from './sample.mjs';

// Each test times 1,000 calls, which gives microseconds a call. The peers fail the test afterwards, which is not timed.
const source = (before, after) => `${SAVE}
  const warners = {
    project: () => { console.warn('pass an array'); },
    dependency: require('./node_modules/library.js'),
  };
  const times = { project: [], dependency: [] };
  for (const [from, warn] of Object.entries(warners)) {
    for (let index = 0; index < 25; index++) test(from + index, () => {
      ${before}
      const start = performance.now();
      for (let call = 0; call < 1000; call++) warn();
      times[from].push(performance.now() - start);
      ${after}
    });
  }
  afterAll(() => save(times));`;
const LIBRARY = "module.exports = () => { console.warn('this option is old'); };";

export const title = 'Recording one console.warn';

export function measure(runner, rounds) {
  function timer(setup, text) {
    const run = createProject(runner, setup, { 'a.test.js': text, 'node_modules/library.js': LIBRARY });
    return () => {
      const { project, dependency } = run({ mayFail: setup === 'peer' }).result();
      return { project: median(project), cold: project[0], dependency: median(dependency) };
    };
  }
  const spyOn = `const spy = ${runner === 'jest' ? 'jest' : 'vi'}.spyOn(console, 'warn').mockImplementation(() => {});`;
  const samples = interleave(
    {
      ours: timer('ours', IMPORT[runner] + source('', 'expect(faults).toHaveWarning({ times: 1000 });')),
      peer: timer('peer', source('', '')),
      spy: timer('bare', source(spyOn, 'spy.mockRestore();')),
    },
    rounds,
  );
  const of = (name, key = 'project') => samples[name].map((sample) => sample[key]);
  const micros = (name) => `${median(of(name)).toFixed(1)} µs`;
  return {
    'expect-faults': micros('ours'),
    'fail-on-console': micros('peer'),
    spyOn: micros('spy'),
    'ratio to fail-on-console': ratio(of('ours'), of('peer')),
    'the same, in the first 1,000 calls': ratio(of('ours', 'cold'), of('peer', 'cold')),
    'the same, raised in a dependency': ratio(of('ours', 'dependency'), of('peer', 'dependency')),
    'ratio to spyOn': ratio(of('ours'), of('spy'), 1),
  };
}
