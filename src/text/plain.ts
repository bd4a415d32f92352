import { localProcess } from '../platform/node.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal escapes are what it finds
const TERMINAL_ESCAPES = /\u001b\[[0-?]*[ -/]*[@-~]|\u001b\][^\u0007\u001b]*(?:\u0007|\u001b\\)/g;
const FRAME_RUN = /(?:\r?\n {2,}(?:at |\.\.\. \d+ lines? matching)[^\r\n]*)+/g;
const FRAME_PLACE = /:\d+:\d+\)?(?: \{|,)?$|\((?:<anonymous>|native)\)/m;
/** Up to its first place, which in code from `eval` is the second. What starts with a tag is of Vue's trace. */
const FRAME =
  /^ +at (?:<anonymous>(?!:)|(?!<(?!anonymous>)).*?(?:\((?:<anonymous>|native|index \d+)\)|(?:[^\s\d:]|[a-z/\\][\w.-]*):\d+:\d+(?!\d|\)+, <anonymous>)\)?))/;
/** `%o` shows an error's hidden `stack` property, as quoted lines that are joined by `+`. */
const STACK_PROPERTY = /^ *\[stack\]: (?:.* \+\n)*.*\n/gm;

/** A frame as Firefox and WebKit write it. Those of the engine's own functions have no place. */
const FOREIGN_FRAME =
  /(?:^|\n *|(?<=[ ('"]))((?:[\w ]{1,40}\*)?(?:(?:module|global|eval) code|[^\s@('"]{0,500}))@(?:((?:https?|file|blob):\S+?:\d+:\d+)(?!\d)|\[native code\]|(?=\n\S*@))(?:\n(?=$|[ )]))?/g;

/**
 * Whether this engine's stacks start with the error's name and message, as V8's do. Only a browser is asked: for a stack,
 * Jest reads every file that is on it.
 */
export const HAS_V8_STACKS = localProcess !== undefined || !/^[^\n]*@/.test(String(new Error().stack));

/** A text whose frames are written as V8 writes them, which is the one form that the library reads. */
export function inV8Form(text: string): string {
  if (!/@(https?|file|blob):/.test(text)) return text;
  return text.replace(FOREIGN_FRAME, (_, given: string, place = 'native') => {
    const name = given.replace(/^.*\*/, '');
    return `\n    at ${name || place === 'native' ? `${name || '<anonymous>'} (${place})` : place}`;
  });
}

export function withoutColours(text: string): string {
  return text.includes('\u001b') ? text.replace(TERMINAL_ESCAPES, '') : text;
}

export function withoutStackProperty(text: string): string {
  return text.includes('[stack]: ') ? text.replace(STACK_PROPERTY, '') : text;
}

/** A text as it is shown, without the message that `%o` repeats among an error's hidden properties. */
export function withoutRepeats(text: string): string {
  if (!text.includes('[message]: ')) return text;
  return text.replace(/^ *\[message\]: (?:.* \+\n)*.*\n/gm, '').replace(/ \{\n *\}/g, '');
}

/** A text less its colours and its stacks. */
export function plainText(text: string): string {
  return withoutFrames(withoutColours(HAS_V8_STACKS ? text : inV8Form(text)));
}

/** A line of a stack, as the frame and whatever the console has put behind it. */
export function splitFrame(line: string): [frame: string, rest: string] | undefined {
  const [found] = FRAME.exec(line) ?? [];
  const frame = found?.endsWith(')') && !found.includes(' (') ? found.slice(0, -1) : found;
  return frame === undefined ? undefined : [frame, line.slice(frame.length)];
}

export function withoutFrames(text: string): string {
  if (!text.includes('\n')) return text;
  return text.replace(FRAME_RUN, (run) => {
    const frames = run.split(/\r?\n/).map(splitFrame);
    // A run of "at" lines with no place in it is prose.
    if (!FRAME_PLACE.test(run) && !frames.some((each) => each?.[0].startsWith('    '))) return run;
    return frames.map((each) => each?.[1] ?? '').join('') + (frames.at(-1) ? '' : punctuationAfter(run));
  });
}

/** An inspected error opens its fields on its last frame. */
function punctuationAfter(run: string): string {
  return / \{$|,$/.exec(run)?.[0] ?? '';
}

/** Like `plainText`, less the words that follow a stack on its last line. Released baselines hold messages in this form. */
export function cutAtFrames(text: string): string {
  return withoutColours(text).replace(FRAME_RUN, (run) => (FRAME_PLACE.test(run) ? punctuationAfter(run) : run));
}
