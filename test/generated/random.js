/** The choices of one generated item, which its seed and its index decide. It is Mulberry32. */
export function choicesFor(seed, index) {
  let state = (Math.imul(seed, 0x9e3779b1) + index) >>> 0;
  function random() {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }
  return {
    chance: (probability) => random() < probability,
    pick: (list) => list[Math.floor(random() * list.length)],
    /** From one to `most` items. */
    some: (most, make) => Array.from({ length: 1 + Math.floor(random() * most) }, make),
  };
}
