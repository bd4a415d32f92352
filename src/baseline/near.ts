import { normalized } from '../same/key.js';
import { oneLine } from '../text/text.js';

/** A word, an id or a time is one token. */
const TOKEN = /[\w-]+(?:[.:]\d\w*)*|\s+|./gsu;
const MOST_PLACES = 4;
/** How much of the longer message the two must share. */
const LEAST_SHARED = 0.5;
const AROUND = 30;

/** A stretch in which two messages differ, with what stands on both sides of it. */
interface Difference {
  before: string;
  ours: string;
  theirs: string;
  after: string;
}

/** How a message differs from an entry that is nearly the same. */
export interface NearMiss {
  /** The share of its tokens that are the same. */
  likeness: number;
  /** Both, cut down to the first place in which they differ. */
  shown: [entry: string, message: string];
  /** The steps of `normalize` that make them equal, as source text. */
  steps: string[];
}

export function nearMiss(message: string, entry: string): NearMiss | undefined {
  const [ours, theirs] = [message, entry].map((text): string[] => text.match(TOKEN) ?? []) as [string[], string[]];
  const ranges = ours.length === theirs.length ? singleTokens(ours, theirs) : [middle(ours, theirs)];
  const longest = Math.max(ours.length, theirs.length);
  const likeness = 1 - ranges.reduce((sum, [start, fromEnd]) => sum + longest - start - fromEnd, 0) / longest;
  const differences = ranges.map(([start, fromEnd]) => ({
    before: ours.slice(0, start).join(''),
    ours: ours.slice(start, ours.length - fromEnd).join(''),
    theirs: theirs.slice(start, theirs.length - fromEnd).join(''),
    after: ours.slice(ours.length - fromEnd).join(''),
  }));
  const [first] = differences;
  const hasWordInCommon = ours.some((token) => /\w/.test(token) && theirs.includes(token));
  const isNear =
    (likeness >= LEAST_SHARED && hasWordInCommon) || message.replace(/\d+/g, '0') === entry.replace(/\d+/g, '0');
  if (!first || differences.length > MOST_PLACES || !isNear) return undefined;

  // From the last place to the first, so that each step still finds the words before it.
  const steps = differences.map(stepFor).reverse();
  const joins = normalized(message, steps) === normalized(entry, steps);
  const sources = steps.map(([find, replacement]) => `[${find}, ${JSON.stringify(replacement)}]`);
  return { likeness, shown: [cut(entry, first), cut(message, first)], steps: joins ? [...new Set(sources)] : [] };
}

/** How many tokens come before a difference, and how many after it. */
type Range = [start: number, fromEnd: number];

function singleTokens(ours: string[], theirs: string[]): Range[] {
  return ours.flatMap((token, index): Range[] => (token === theirs[index] ? [] : [[index, ours.length - index - 1]]));
}

function middle(ours: string[], theirs: string[]): Range {
  const most = Math.min(ours.length, theirs.length);
  let [start, fromEnd] = [0, 0];
  while (start < most && ours[start] === theirs[start]) start++;
  while (start + fromEnd < most && ours.at(-1 - fromEnd) === theirs.at(-1 - fromEnd)) fromEnd++;
  return [start, fromEnd];
}

function cut(text: string, { before, ours, theirs }: Difference): string {
  const start = Math.max(before.length - AROUND, 0);
  const end = before.length + Math.max(ours.length, theirs.length) + AROUND;
  return oneLine(`${start > 0 ? '…' : ''}${text.slice(start, end)}${end < text.length ? '…' : ''}`);
}

/** The narrowest step that covers both: it names the words beside the difference, so that it joins nothing else. */
function stepFor({ before, ours, theirs, after }: Difference): [RegExp, string] {
  const shape = ours.replace(/\d+/g, '0');
  const isCounter = shape === theirs.replace(/\d+/g, '0');
  const isWord = [ours, theirs].every((text) => /^[\w.:-]+$/.test(text));
  const isNamed = isCounter && /[a-z]{2}/i.test(ours);
  const lead = isNamed ? '' : (/\w+\W{0,4}$|\W{1,4}$/.exec(before)?.[0] ?? '');
  const tail = isNamed || (lead && (isCounter || isWord)) ? '' : (/^\W{0,4}\w*/.exec(after)?.[0] ?? '');
  const part = isCounter ? escaped(shape).replaceAll('0', '\\d+') : isWord ? '[\\w.:-]+' : `[^]*${tail ? '?' : ''}`;
  const start = before === '' && !isNamed ? '^' : '';
  const kept = (text: string): string => text.replaceAll('$', '$$$$');
  return [
    new RegExp(`${start}${escaped(lead)}${part}${escaped(tail)}`, 'g'),
    `${kept(lead)}${isCounter ? kept(shape).replaceAll('0', 'N') : '…'}${kept(tail)}`,
  ];
}

export function escaped(text: string): string {
  const spelt = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&').replace(/[^ -~]/g, spelt);
}
