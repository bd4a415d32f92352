// Only the variants that are a few percent apart, since telling them apart takes some fifty rounds.
import { timerOf } from './quiet.mjs';
import { interleave, ratio } from './sample.mjs';

export const title = 'The quiet suite in strict mode, with the reporter';

export function measure(runner, rounds, beside) {
  const { peer, plugin, earlier } = interleave(
    {
      peer: timerOf(runner, 'peer'),
      plugin: timerOf(runner, 'plugin'),
      ...(beside && { earlier: timerOf(runner, 'plugin', { earlier: true }) }),
    },
    rounds,
  );
  return {
    'ratio to fail-on-console': ratio(plugin, peer, 3),
    ...(beside && { [`ratio to ${beside}`]: ratio(plugin, earlier, 3) }),
  };
}
