import { createProject, IMPORT, SAVE } from './project.mjs';
import { interleave, median, ratio } from './sample.mjs';

const [TESTS, CALLS] = [10, 1000];

// Each test times its calls. What follows them, such as the peers' failure or the runner's printing, is not in that time.
const source = (before, after, calls = CALLS) => `${SAVE}
  const warn = () => { console.warn('pass an array'); };
  const times = [];
  for (let index = 0; index < ${TESTS}; index++) test('test ' + index, () => {
    ${before}
    const start = performance.now();
    for (let call = 0; call < ${calls}; call++) warn();
    times.push(((performance.now() - start) * 1000) / ${CALLS});
    ${after}
  });
  afterAll(() => save(times));`;

export const title = 'One console.warn';

export function measure(runner, rounds) {
  function timer(setup, text) {
    const run = createProject(runner, setup, { 'a.test.js': text });
    return () => {
      const { seconds, result } = run({ mayFail: setup === 'peer' });
      return { call: median(result()), cold: result()[0], seconds };
    };
  }
  const spyOn = `const spy = ${runner === 'jest' ? 'jest' : 'vi'}.spyOn(console, 'warn').mockImplementation(() => {});`;
  const samples = interleave(
    {
      bare: timer('bare', source('', '')),
      passed: timer('ours', source('', '')),
      bareSilent: timer('bare', source('', '', 0)),
      oursSilent: timer('ours', source('', '', 0)),
      held: timer('ours', IMPORT[runner] + source('', `expect(faults).toHaveWarning({ times: ${CALLS} });`)),
      peer: timer('peer', source('', '')),
      spy: timer('bare', source(spyOn, 'spy.mockRestore();')),
    },
    rounds,
  );
  const of = (name, key = 'call') => samples[name].map((sample) => sample[key]);
  const micros = (name) => `${median(of(name)).toFixed(1)} µs`;
  const added = (name, silent) => of(name, 'seconds').map((seconds, round) => seconds - of(silent, 'seconds')[round]);
  return {
    'the bare runner': micros('bare'),
    'going straight on': micros('passed'),
    'ratio to the bare runner': ratio(of('passed'), of('bare')),
    'the same, in the time of the whole run': ratio(added('passed', 'oursSilent'), added('bare', 'bareSilent')),
    held: micros('held'),
    'fail-on-console': micros('peer'),
    spyOn: micros('spy'),
    'held, ratio to fail-on-console': ratio(of('held'), of('peer')),
    'the same, in the first 1,000 calls': ratio(of('held', 'cold'), of('peer', 'cold')),
  };
}
