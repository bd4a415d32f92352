import { inSource } from '../frameworks/markup.js';
import { localProcess } from '../platform/node.js';
import { type Frame, frameText, isShown, parseFrames } from '../stacks/frames.js';
import { count } from '../text/count.js';
import { splitFrame } from '../text/plain.js';

/** The frames of one printed error, which opens its fields on the last of them. */
const STACK = /((?:\n +at .*?)+?)( \{|,)?$(?!\n +at )/gm;
const MOST_PACKAGES = 4;

/** A text whose stacks lack the frames of this library, the runner and Node, and have each run in dependencies on one line. */
export function withFoldedFrames(text: string): string {
  return text.replace(/^ +at .*/gm, onLinesApart).replace(STACK, (_, stack: string, ending = '') => {
    const margin = /^\n +/.exec(stack)?.[0];
    const runs: (string | Frame[])[] = [];
    for (const line of stack.split('\n').slice(1)) {
      const [frame] = parseFrames(line);
      const last = runs.at(-1);
      // A line with no place may be of a component stack, such as "at div".
      if (!frame) runs.push(...(/<anonymous>|\(native\)|\(index \d/.test(line) ? [] : [line.trimStart()]));
      else if (frame.kind === 'dependency' && Array.isArray(last)) last.push(frame);
      else if (isShown(frame)) runs.push(frame.kind === 'project' ? lineOf(frame) : [frame]);
    }
    // Where the project has no frame, the first is all that tells of the place.
    const [first] = runs;
    if (runs.length === 1 && Array.isArray(first)) runs.unshift(...first.splice(0, 1).map(lineOf));
    const lines = runs.flatMap((run) => (typeof run === 'string' ? run : folded(run)));
    return lines.map((line) => margin + line).join('') + ending;
  });
}

/** The console puts a further argument on the last line of an error's stack. */
function onLinesApart(line: string): string {
  const [frame, rest = ''] = splitFrame(line) ?? [];
  return /^( \{|,|\s*)$/.test(rest) ? line : `${frame}\n${rest.trimStart()}`;
}

function lineOf(frame: Frame): string {
  const place = inSource(frame);
  return (place === frame && localProcess ? frame.raw : frameText({ ...place, name: frame.name })).trim();
}

function folded(frames: Frame[]): string[] {
  const names = [...new Set(frames.map((frame) => frame.package))];
  const shown = [...names.slice(0, MOST_PACKAGES), ...(names.length > MOST_PACKAGES ? ['…'] : [])];
  return frames.length > 0 ? [`… ${count(frames.length, 'frame')} in ${shown.join(', ')}`] : [];
}
