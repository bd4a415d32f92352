import { localProcess } from './node.js';
import { shared } from './shared.js';

// Paths are kept with forward slashes on every system. `node:path` is not available in a browser.

const ROOT_TOKEN = /^<rootDir>/;

export function slash(path: string): string {
  return path.replaceAll('\\', '/').replace(/^\/?([a-z]):\//i, (_, drive: string) => `${drive.toUpperCase()}:/`);
}

/** What paths and places are found by. A session sets it for its test file, and so does the placing of that file's data. */
export const project = shared('project', () => ({
  /** The runner's root folder, or else the working directory. */
  root: slash(localProcess?.cwd() ?? '/'),
  testFile: '',
  /** The paths of the modules that the test file has loaded, as far as its runner tells. */
  loaded: (): readonly string[] => [],
  /** The names of the components that have run, by their files. */
  components: {} as Record<string, string>,
  /** The files that were read for it. In watch mode they change. */
  texts: new Map<string, string>(),
}));

export function setProject(root: string, testFile: string, loaded: () => readonly string[]): void {
  Object.assign(project, { root: slash(root), testFile: slash(testFile), loaded, components: {}, texts: new Map() });
}

export function isAbsolute(path: string): boolean {
  return /^([A-Z]:)?\//.test(slash(path));
}

/** A script of a page that no source map leads away from has its URL in the place of a path. */
export function isUrl(path: string): boolean {
  return /^https?:\/\//.test(path);
}

export function dirname(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 1));
}

export function resolve(folder: string, path: string): string {
  if (isUrl(path)) return path;
  const parts: string[] = [];
  for (const part of slash(isAbsolute(path) ? path : `${folder}/${path}`).split('/')) {
    if (part === '..') parts.length = Math.max(parts.length - 1, 1);
    else if (part !== '.' && (part !== '' || parts.length === 0)) parts.push(part);
  }
  return parts.join('/') || '/';
}

/** Resolves a path among the user's options, which may start as one in a Jest config does. */
export function fromRoot(root: string, path: string): string {
  return resolve(root, path.replace(ROOT_TOKEN, './'));
}

export function relative(folder: string, path: string): string {
  if (!isAbsolute(path)) return path;
  const from = slash(folder).split('/').filter(Boolean);
  const to = slash(path).split('/').filter(Boolean);
  let common = 0;
  while (common < from.length && from[common] === to[common]) common++;
  return [...from.slice(common).map(() => '..'), ...to.slice(common)].join('/');
}

/** The part of a path after its last `node_modules`, whatever the package manager's layout. */
export function inDependency(folder: string, path: string): string | undefined {
  return /^(?:.*\/)?node_modules\/(.+)$/.exec(relative(folder, path))?.[1];
}

/** Makes the paths in a text that lie under `folder` relative to it. */
export function withoutFolder(text: string, folder: string): string {
  if (folder.length < 2) return text;
  const spelling = folder.replace(/[.*+?^${}()|[\]]/g, '\\$&').replaceAll('/', '[\\\\/]+');
  const paths = new RegExp(`(?:file:///?|(?<![\\w.]))${spelling}(?![\\w-])(?:[\\\\/]+([^\\s'"\`)]*))?`, 'gi');
  return text.replace(paths, (_, rest?: string) => rest?.replace(/\\+/g, '/') || '.');
}

/** Whether a string is a part of the path, or a RegExp matches it, in full or from the project's root. */
export function matchesPath(path: string, pattern: string | RegExp): boolean {
  if (typeof pattern === 'string' && ROOT_TOKEN.test(pattern))
    return path.startsWith(fromRoot(project.root, pattern) + (pattern.endsWith('/') ? '/' : ''));
  return [path, relative(project.root, path)].some((form) =>
    typeof pattern === 'string' ? form.includes(slash(pattern).replace(/^\.\//, '')) : form.search(pattern) >= 0,
  );
}
