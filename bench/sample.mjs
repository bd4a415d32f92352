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

/** The median of the ratios within each round, which cancels slow drift, and the range of the middle half. */
export function ratio(ours, theirs, digits = 2) {
  const ratios = ours.map((value, round) => value / theirs[round]).sort((a, b) => a - b);
  const quarter = Math.floor(ratios.length / 4);
  const [middle, low, high] = [median(ratios), ratios[quarter], ratios.at(-1 - quarter)].map((n) => n.toFixed(digits));
  return `${middle} (${low}–${high})`;
}
