import { existsSync, readdirSync } from 'node:fs';
import { readText } from '../../../src/platform/files.js';
import { dirname, resolve, slash } from '../../../src/platform/paths.js';
import { kept, orUndefined } from '../../../src/values/values.js';

const DEEPEST = 3;
const SKIPPED = /^(\.|node_modules$|test-results$|playwright-report$)/;

const searched = new Map<string, string[]>();

/**
 * The file behind a source of a map. A URL does not say where its server has its root, so the ends of its path are tried
 * in the folders around the config. A file counts only if it has the text that the map gives. Where the map gives none,
 * only the config's own folder is tried.
 */
export function fileBehind(source: string, text: string | null | undefined, root: string): string | undefined {
  const path = orUndefined(() => decodeURIComponent(source.replace(/^[\w-]+:\/\/[^/]*|[?#].*/g, '')));
  if (path === undefined) return undefined;
  const whole = slash(path.replace(/^\/@fs/, ''));
  const parts = whole.split('/').filter((part) => !/^\.{0,2}$/.test(part));
  const inPackage = parts.indexOf('node_modules');
  if (typeof text !== 'string' && inPackage < 0) return [resolve(root, parts.join('/'))].find(existsSync);

  const ends = (inPackage < 0 ? parts : parts.slice(0, inPackage + 1)).map((_, start) => parts.slice(start).join('/'));
  const files = [whole, ...ends.flatMap((end) => foldersAround(root).map((folder) => resolve(folder, end)))];
  const isSame = (file: string): boolean => orUndefined(() => readText(file))?.trim() === text?.trim();
  if (inPackage < 0) return files.find((file) => existsSync(file) && isSame(file));
  return files.find(existsSync) ?? resolve(root, parts.slice(inPackage).join('/'));
}

/** The config's folder first, then those of its repository, or else those beside it. */
function foldersAround(root: string): string[] {
  return kept(searched, root, () => {
    const above = root.split('/').map((_, index, parts) => parts.slice(0, parts.length - index).join('/'));
    const top = above.slice(0, DEEPEST + 1).findIndex((folder) => existsSync(`${folder}/.git`));
    const starts = top < 0 ? [root, dirname(root)] : above.slice(0, top + 1);
    return [...new Set(starts.flatMap((folder) => withFoldersBelow(folder, folder === root ? DEEPEST : DEEPEST - 1)))];
  });
}

function withFoldersBelow(folder: string, depth: number): string[] {
  const entries = (depth > 0 && orUndefined(() => readdirSync(folder, { withFileTypes: true }))) || [];
  const below = entries.filter((entry) => entry.isDirectory() && !SKIPPED.test(entry.name));
  return [folder, ...below.flatMap(({ name }) => withFoldersBelow(`${folder}/${name}`, depth - 1))];
}
