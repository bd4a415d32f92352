export function median(numbers) {
  const sorted = [...numbers].sort((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** Takes each measure once a round, each round starting with another, after one round that fills the caches. */
export function interleave(measures, rounds) {
  const names = Object.keys(measures);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (const name of names) measures[name]();
  for (let round = 0; round < rounds; round++) {
    for (const step of names.keys()) {
      const name = names[(round + step) % names.length];
      samples[name].push(measures[name]());
    }
  }
  return samples;
}

/**
 * The median of the ratios within each round, which cancels slow drift, and its 95% confidence interval by their ranks.
 * With fewer than six rounds that is just their range.
 */
export function ratio(ours, theirs, digits = 2) {
  const ratios = ours.map((value, round) => value / theirs[round]).sort((a, b) => a - b);
  const outside = Math.max(Math.floor((ratios.length - 1 - 1.96 * Math.sqrt(ratios.length)) / 2), 0);
  const [middle, low, high] = [median(ratios), ratios[outside], ratios.at(-1 - outside)].map((n) => n.toFixed(digits));
  return `${middle} (${low}–${high})`;
}

export const numbers = (length) => Array.from({ length }, (_, index) => index);

/** The rows that compare a suite's seconds in strict mode with the bare runner's and the peer's. */
export function suiteRows({ bare, peer, plugin }, files) {
  const added = median(plugin.map((time, round) => time - bare[round]));
  return {
    'the bare runner': `${median(bare).toFixed(2)} s`,
    'fail-on-console, ratio to bare': ratio(peer, bare, 3),
    'strict mode, ratio to bare': ratio(plugin, bare, 3),
    'strict mode, ratio to fail-on-console': ratio(plugin, peer, 3),
    'strict mode, added to each file': `${(added * (1000 / files)).toFixed(1)} ms`,
  };
}
