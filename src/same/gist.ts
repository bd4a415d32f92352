import { askFrameworks, withoutAdvice, withoutAncestors, withoutData } from '../frameworks/index.js';
import { project } from '../platform/paths.js';
import { shared } from '../platform/shared.js';
import { inV8Form, withoutFrames } from '../text/plain.js';
import { withoutErrorFields } from './fields.js';
import { messageKey, type Step } from './key.js';

// The gist of a message is what tells its mistake from others: it lacks all that changes for reasons of its own.

/** Numbered lines of source, of which one is marked. */
const CODE_FRAME = /(?:\n[ \t]*(?:>? *\d+ \|(?: .*)?|\|[ \t]*\^+) *$)+/gm;
const MEMORY_ADDRESS = /\b0x[\da-f]{9,16}\b/gi;
/** A port of this machine that the system has picked. */
const FREE_PORT = /(?<=(?:localhost|127\.0\.0\.1|::1\]?):)[3-6]\d{4}\b/g;
/** The folders of Windows whose names have a space, at which a path would seem to end. */
const SPACED_FOLDER = /\b[a-z]:\\+(?:Users\\+[^\\\n]+|Program Files[^\\\n]*)(?=\\)/gi;
/** From the first backslash of a path to its file's ending. */
const WINDOWS_PATH = /(?<=[\w.])(?:\\{1,2}[\w.@ -]{1,255}){1,32}?\.[a-z]\w{0,5}\b/gi;

/** The option `normalize` of the test file that is running. */
export const sameness = shared('sameness', (): { normalize: readonly Step[] } => ({ normalize: [] }));

interface Subject {
  channel: string;
  message: string;
  args: readonly unknown[];
}

export function gistOf(fault: Subject, root = project.root, normalize = sameness.normalize): string {
  const text = askFrameworks(({ restated }) => restated?.(fault.args)) ?? ownWordsOf(fault, fault.message);
  return messageKey(withoutNoise(text), root, normalize);
}

/** A text of a fault without what the console adds for a logged error. */
export function ownWordsOf({ channel, args }: Subject, text: string): string {
  return channel === 'console' ? withoutErrorFields(text, args) : text;
}

/** The part of a gist that needs only the text, and so can also be had of what a baseline or a report has stored. */
export function withoutNoise(message: string): string {
  const text = withoutData(withoutAdvice(withoutAncestors(withoutForeignStacks(message))))
    .replace(CODE_FRAME, (frame) => (/\n[ \t]*>/.test(frame) ? '' : frame))
    .replace(MEMORY_ADDRESS, '0x…')
    .replace(FREE_PORT, '0');
  if (!text.includes('\\')) return text;
  return text
    .replace(SPACED_FOLDER, (path) => path.replaceAll(' ', '_'))
    .replace(WINDOWS_PATH, (path) => path.replace(/\\+/g, '/'));
}

function withoutForeignStacks(message: string): string {
  const text = inV8Form(message);
  return text === message ? text : withoutFrames(text);
}

/** Two gists are the same if this is. Without a file's ending, a backslash may be a separator or an escape. */
export function comparable(gist: string): string {
  return gist.replace(/\\+/g, '/').trim();
}
