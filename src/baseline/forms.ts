import type { TrackedFault } from '../fault/fault.js';
import { withoutAdvice, withoutAncestors } from '../frameworks/index.js';
import { ownWordsOf } from '../same/gist.js';
import { messageKey, type Step } from '../same/key.js';
import { messageIn } from '../text/format.js';
import { inertly } from '../text/inert.js';
import { cutAtFrames, plainText, withoutStackProperty } from '../text/plain.js';
import { portableText } from '../text/portable.js';
import { read } from '../values/values.js';

// The forms in which released baselines hold a message. An entry in any of them admits its fault, and is kept as it is.

/** Whole, cut at a stack, as the portable formatter gives it, or without an error's fields: the longest first. */
export function releasedForms(fault: TrackedFault, root: string, normalize: readonly Step[]): string[] {
  const { message, reading } = fault;
  const wholes = [...new Set([message, cutMessageOf(fault) ?? message])];
  const texts = [
    ...wholes.map((whole) => withoutAncestors(whole, true)),
    ...wholes,
    reading.portableMessage ?? message,
    ...wholes.map((whole) => withoutAdvice(withoutAncestors(ownWordsOf(fault, whole), true))),
  ];
  return [...new Set(texts)].map((text) => messageKey(text, root, normalize));
}

/** The portable form as the user's inspect hooks make it. Those then run a second time. */
export function hookedForms(fault: TrackedFault, root: string, normalize: readonly Step[]): string[] {
  if (fault.reading.portableMessage === undefined) return [];
  const text = portableText(fault.args, true);
  return [plainText, cutAtFrames].map((plain) => messageKey(plain(text), root, normalize));
}

/** Without the words that follow a stack on its last line. */
function cutMessageOf({ message, reading, error, args }: TrackedFault): string | undefined {
  const texts = inertly(() => [reading.text, read(error, 'message'), args[0], read(args[0], 'message')]);
  const text = texts.find((each) => typeof each === 'string' && each !== message && messageIn(each) === message);
  return text === undefined ? undefined : cutAtFrames(withoutStackProperty(text as string));
}
