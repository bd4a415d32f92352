import { inDependency, isUrl, relative } from '../platform/paths.js';

// What stands in a baseline must be the same in any folder, on any system, and after any edit that only moves lines.
// Released baselines hold the output of these functions, so a change here needs a new format version.

export function entryKey({ source, message }: { source: string; message: string }): string {
  return `${source}\0${message}`;
}

/** The name of a source file in a baseline that lies in `folder`. */
export function sourceKey(folder: string, file: string | undefined): string {
  if (file === undefined) return '(unknown)';
  if (isUrl(file)) return withoutBuild(file.replace(/[?#].*/, ''));
  const dependency = inDependency(folder, file);
  return dependency ? `node_modules/${dependency}` : relative(folder, file);
}

const OWN_HOST = /\b(?:http|ws)s?:\/\/(?:localhost|127\.0\.0\.1|\[::1\])(?::\d+)?(?=\/)/g;
const PORT = /(\b(?:http|ws)s?:\/\/(?:[\w.-]+|\[[\w:]+\])):\d+/g;
/** The hashes of webpack and Rollup, and of Vite and esbuild, which only a digit or a capital tells from a word. */
const HASH =
  /(?:(?<=[/.-])[\da-f]{8,32}|(?<=[.-])(?![a-z-]{8}\.)[\w-]{8})(?=(?:\.chunk|\.min)?\.(?:m?js|css|wasm|woff2?|svg|png|jpe?g|gif|webp|avif)\b)/g;
const VERSION = /(\.\w+)\?[tv]=[\da-f]+/g;

/** A page's text without the ports of its servers and the hashes of its build. */
export function withoutBuild(text: string): string {
  return text.replace(OWN_HOST, '').replace(PORT, '$1').replace(VERSION, '$1').replace(HASH, '[hash]');
}
