import { shared } from '../platform/shared.js';
import { kindOfScript } from './frames.js';

// Each captured frame costs time and 64 bytes, and below a test's own few lie some twenty of the runner's. That matters
// only in a flood. So where project code keeps repeating a message, its stacks are cut a little below that code.

/** Deep enough to get out of a framework's frames and back to their caller. */
export const FULL_DEPTH = 32;
const SPARE_FRAMES = 2;
/** A message is looked into each time it has come this often again. */
const REPEATS = 50;
const MOST_KEPT = 1000;

/** Messages count as one if they open with the same words, before any number. */
const OPENING = /^\D{0,32}/;
const openings = shared('openings', () => new Map<string, { seen: number; depth?: number }>());

/** Called as a test starts, so that no test's stacks depend on the tests before it. */
export function forgetRepeats(): void {
  openings().clear();
}

/** How many frames to capture for this message. `scripts` gives the files on the current stack, innermost first. */
export function depthFor(message: string, scripts: () => string[]): number {
  const opening = OPENING.exec(message)?.[0];
  if (!opening) return FULL_DEPTH;
  let repeated = openings().get(opening);
  if (!repeated) {
    if (openings().size >= MOST_KEPT) openings().clear();
    repeated = { seen: 0 };
    openings().set(opening, repeated);
  }
  if (++repeated.seen % REPEATS === 0 && repeated.depth !== FULL_DEPTH) {
    repeated.depth = Math.max(repeated.depth ?? 0, neededDepth(scripts()));
  }
  return repeated.depth ?? FULL_DEPTH;
}

/** The location and origin of a fault from project code are in its first frame. Any other may need them all. */
function neededDepth(scripts: string[]): number {
  const kinds = scripts.map(kindOfScript);
  if (kinds[0] !== 'project') return FULL_DEPTH;
  const shown = kinds.findLastIndex((kind) => kind === 'project' || kind === 'dependency') + 1;
  return Math.min(shown + SPARE_FRAMES, FULL_DEPTH);
}
