import { createProject, IMPORT, SAVE } from './project.mjs';
import { interleave, median, ratio } from './sample.mjs';

const [TESTS, CALLS] = [10, 1000];

// Each test times its calls. What follows them, such as the peers' failure or the runner's printing, is not in that time.
const source = (before, after) => `${SAVE}
  const warn = () => { console.warn('pass an array'); };
  const times = [];
  for (let index = 0; index < ${TESTS}; index++) test('test ' + index, () => {
    ${before}
    const start = performance.now();
    for (let call = 0; call < ${CALLS}; call++) warn();
    times.push(((performance.now() - start) * 1000) / ${CALLS});
    ${after}
  });
  afterAll(() => save(times));`;

export const title = 'One console.warn';

export function measure(runner, rounds, beside) {
  function timer(setup, text, options) {
    const run = createProject(runner, setup, { 'a.test.js': text }, options);
    return () => {
      const { result } = run({ mayFail: setup === 'peer' });
      return { call: median(result()), cold: result()[0] };
    };
  }
  const spyOn = `const spy = ${runner === 'jest' ? 'jest' : 'vi'}.spyOn(console, 'warn').mockImplementation(() => {});`;
  const asserted = IMPORT[runner] + source('', `expect(faults).toHaveWarning({ times: ${CALLS} });`);
  const samples = interleave(
    {
      bare: timer('bare', source('', '')),
      passed: timer('line', source('', '')),
      held: timer('plugin', asserted),
      ...(beside && { earlier: timer('plugin', asserted, { earlier: true }) }),
      peer: timer('peer', source('', '')),
      spy: timer('bare', source(spyOn, 'spy.mockRestore();')),
    },
    rounds,
  );
  const of = (name, key = 'call') => samples[name].map((sample) => sample[key]);
  const micros = (name) => `${median(of(name)).toFixed(1)} µs`;
  return {
    'the bare runner': micros('bare'),
    'going straight on': micros('passed'),
    'ratio to the bare runner': ratio(of('passed'), of('bare')),
    held: micros('held'),
    'fail-on-console': micros('peer'),
    spyOn: micros('spy'),
    'held, ratio to fail-on-console': ratio(of('held'), of('peer')),
    'the same, in the first 1,000 calls': ratio(of('held', 'cold'), of('peer', 'cold')),
    ...(beside && { [`held, ratio to ${beside}`]: ratio(of('held'), of('earlier')) }),
  };
}
