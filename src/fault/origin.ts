import { sourceOf } from '../platform/files.js';
import type { Frame } from '../stacks/frames.js';
import { resolveTrace } from '../stacks/site.js';
import type { Origin } from '../stacks/types.js';
import { kept, orUndefined, read } from '../values/values.js';
import type { TrackedFault } from './fault.js';

/** The codes of Node's own deprecations. */
const NODE_CODE = /^DEP\d+$/;
/** A longer message is not searched for in the packages' sources. */
const MOST_WORDS = 100;

/** What an origin depends on. */
type Subject = Pick<
  TrackedFault,
  'site' | 'channel' | 'error' | 'reading' | 'name' | 'code' | 'context' | 'message' | 'deprecation'
>;

type Source = Pick<Frame, 'package' | 'file'>;

/** A package on the stack, with its frames. Their files are read only where the names do not decide. */
interface Party {
  name: string;
  frames: Source[];
}

/** Rules tend to ignore `indirect`, so it is given only on evidence that the project had no part. */
export function originOf(fault: Subject): Origin {
  const { frames } = fault.site;
  // Under `oncePer: 'test'` it is this library that warns in Node's place.
  const raisedByNode = fault.site.raisedByNode || fault.reading.authorTrace !== undefined;
  if (frames[0]?.kind !== 'dependency') return raisedByNode ? 'direct' : 'self';
  if (!raisedByNode) return isRelayed(fault) ? 'direct' : amongPackages(partiesIn(frames), fault);

  const author = authorOf(fault);
  if (author === undefined) return NODE_CODE.test(String(fault.code)) ? 'indirect' : 'direct';
  return amongPackages(partiesIn([...author, ...frames]));
}

/** An error or a line of a stream may be anyone's. Its stack only tells who logged it or threw it. */
function isRelayed({ channel, error }: Subject): boolean {
  return channel === 'stream' || (channel !== 'process' && error !== undefined);
}

/** Whoever deprecated the function that was called, by `util.deprecate` or by depd, is not on the stack. */
function authorOf({ reading, name, context }: Subject): Source[] | undefined {
  if (reading.authorTrace) return resolveTrace(reading.authorTrace).frames.slice(0, 1);
  return name === 'DeprecationError' ? [{ package: String(context?.namespace), file: '' }] : undefined;
}

/** The packages from the inside out, up to the project's first frame. */
function partiesIn(frames: readonly Source[]): Party[] {
  const parties: Party[] = [];
  for (const frame of frames) {
    const name = frame.package;
    if (name === undefined) break;
    if (parties.at(-1)?.name !== name) parties.push({ name, frames: [] });
    parties.at(-1)?.frames.push(frame);
  }
  return parties;
}

/** `worded` is given where the first package may only be passing on another's words, as a logger does. */
function amongPackages(parties: Party[], worded?: Subject): Origin {
  const inner: Source[] = [];
  for (const [index, raiser] of parties.entries()) {
    const caller = parties[index + 1];
    if (!caller) break;
    const { dependencies, repository } = manifestOf(caller);
    // A package that calls one which it does not depend on, as React calls a component, does so for the project.
    if (!dependencies.includes(raiser.name)) break;
    inner.push(...raiser.frames);
    // The packages of one repository, such as Vue's, are one library to their user.
    if (repository !== undefined && repository === manifestOf(raiser).repository) continue;
    if (!worded) return 'indirect';

    const words = worded.message.trim().split(/\s+/);
    if (longestQuote(words, caller.frames) <= longestQuote(words, inner))
      return isOwnWarning(worded, words, inner) ? 'indirect' : 'direct';
  }
  return 'direct';
}

/** Whether these files have the words that announce a deprecation, or all the words of any other warning. */
function isOwnWarning({ deprecation, channel }: Subject, words: string[], files: Source[]): boolean {
  if (deprecation && channel === 'process') return true;
  const at = words.findIndex((word) => /deprecat/i.test(word));
  // Any other warning with a value filled in may be about the project's data.
  if (!deprecation || at < 0) return longestQuote(words, files) === words.length;
  return longestQuote(words.slice(Math.max(at - 1, 0), at + 2), files) >= Math.min(words.length, 2);
}

const quotes = new Map<string, number>();
const manifests = new Map<string, unknown>();

/** The most words in a row that stand in one of these files. */
function longestQuote(words: string[], files: Source[]): number {
  const searched = words.slice(0, MOST_WORDS);
  function longestIn(text: string): number {
    let longest = 0;
    for (let start = 0; start + longest < searched.length; ) {
      if (text.includes(searched.slice(start, start + longest + 1).join(' '))) longest++;
      else start++;
    }
    return longest;
  }
  return Math.max(0, ...files.map(({ file }) => kept(quotes, `${file}\0${searched}`, () => longestIn(sourceOf(file)))));
}

/** `dependencies` leaves out the peers, which the project provides. */
function manifestOf({ name, frames }: Party): { dependencies: string[]; repository: unknown } {
  const file = frames[0]?.file ?? '';
  const path = `${file.slice(0, file.lastIndexOf('node_modules/'))}node_modules/${name}/package.json`;
  const manifest = file && kept(manifests, path, () => orUndefined(() => JSON.parse(sourceOf(path))));
  const namesUnder = (key: string): string[] => Object.keys(read(manifest, key) ?? {});
  const repository = read(manifest, 'repository');
  return {
    dependencies: namesUnder('dependencies').filter((each) => !namesUnder('peerDependencies').includes(each)),
    repository: read(repository, 'url') ?? repository,
  };
}
