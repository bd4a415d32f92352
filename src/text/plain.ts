// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal escapes are what it finds
const TERMINAL_ESCAPES = /\u001b\[[0-?]*[ -/]*[@-~]|\u001b\][^\u0007\u001b]*(?:\u0007|\u001b\\)/g;
const FRAME_RUN = /(?:\r?\n {2,}(?:at |\.\.\. \d+ lines? matching)[^\r\n]*)+/g;
const FRAME_PLACE = /:\d+:\d+\)?(?: \{|,)?$|\((?:<anonymous>|native)\)/m;
/** `%o` shows an error's hidden `stack` property, as quoted lines that are joined by `+`. */
const STACK_PROPERTY = /^ *\[stack\]: (?:.* \+\n)*.*\n/gm;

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

export function plainText(text: string): string {
  const bare = withoutColours(text);
  if (!bare.includes('\n')) return bare;
  // A run of "at" lines with no place in it is prose. An inspected error opens its fields on its last frame.
  return bare.replace(FRAME_RUN, (run) => (FRAME_PLACE.test(run) ? (/ \{$|,$/.exec(run)?.[0] ?? '') : run));
}
