import { readText } from '../platform/files.js';
import { brief, oneLine } from '../text/text.js';
import { isPlainObject } from '../values/errors.js';
import { read } from '../values/values.js';
import { usageError } from './errors.js';

interface StoredFormat {
  /** What is being read, with the file's name. */
  context: string;
  newestVersion: number;
  /** What to do about a damaged file. */
  remedy: string;
  parse?: ((text: string) => unknown) | undefined;
}

interface Stored {
  data: Record<string, unknown>;
  text: string;
}

/** Reads one of the library's versioned JSON files, in any encoding that an editor may have given it. */
export function readStored(
  path: string,
  { context, newestVersion, remedy, parse = JSON.parse }: StoredFormat,
): Stored | undefined {
  const refusal = (problem: string, solution = remedy): Error => usageError({ context, problem, solution });

  let text: string | undefined;
  try {
    text = readText(path);
  } catch (error) {
    throw /encoded data/i.test(String(read(error, 'message')))
      ? refusal('It is neither UTF-8 nor UTF-16.', 'Save it as UTF-8.')
      : refusal(`It cannot be read: ${read(error, 'message')}`, 'Check the path and its permissions.');
  }
  if (text === undefined) return undefined;

  let data: unknown;
  try {
    data = parse(text);
  } catch (error) {
    const marker = text.search(/^(<{7}|={7}|>{7})/m);
    if (marker >= 0) throw refusal(`It has merge markers, from line ${lineAt(text, marker)}.`, 'Resolve the conflict.');
    if (text.trim() === '') throw refusal('It is empty.', 'Delete it, or restore it.');
    const cause = String(read(error, 'message'));
    const position = /at position (\d+)/.exec(cause)?.[1];
    throw refusal(
      `It is not valid JSON${position ? ` at line ${lineAt(text, Number(position))}` : ''}: ${oneLine(cause)}`,
    );
  }

  const version = read(data, 'version');
  if (!isPlainObject(data) || !Number.isInteger(version) || Number(version) < 1) {
    throw refusal(
      `Its "version" is ${brief(version)}, so expect-faults did not write it.`,
      `Check the path. ${remedy}`,
    );
  }
  if (Number(version) > newestVersion) {
    const problem = `It has format version ${version}, and this release reads up to version ${newestVersion}.`;
    throw refusal(problem, 'Upgrade expect-faults.');
  }
  return { data, text };
}

function lineAt(text: string, position: number): number {
  return text.slice(0, position).split('\n').length;
}
