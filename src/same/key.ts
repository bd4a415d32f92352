import { slash, withoutFolder } from '../platform/paths.js';
import { checkValue, STRING } from '../usage/input.js';

// Released baselines hold the output of these functions, so it must not change. What else a message may lose is in gist.ts.

/** An absolute path. One that starts with a plain slash may as well be a route, and is judged further. */
const PATH = /(?<![\w./\\:-])(?:file:\/\/\/?(?:[a-z]:)?|[a-z]:(?=[\\/])|(?=\/[\w.@]))[^\s'"`()<>,;]+/gi;
const SYSTEM_FOLDER = /^\/(home|Users|root|tmp|var|private|usr|opt)\//;
const WORD = /[^\s'"`()<>,;]+/g;
const DEV_SERVER = /https?:\/\/(?:localhost|127\.0\.0\.1):\d+\/(?:@fs(?=\/))?(?=\S+\.[cm]?[jt]sx?\b)/g;
const LINE_NUMBER = /(\.(?:[cm]?[jt]sx?|vue|svelte|astro))(?:\?[\w=&.-]*)?(?::\d+){1,2}/g;
const LONGEST = 1000;

/** A step of the option `normalize`. */
export type Step = readonly [RegExp, string] | ((message: string) => string);

/** A message without the parts that change from run to run: first the known ones, then the user's. */
export function messageKey(message: string, root: string, normalize: readonly Step[]): string {
  const plain = withoutPaths(message.replaceAll('\r\n', '\n').trim(), root)
    .replace(LINE_NUMBER, '$1')
    .replace(/\(node:\d+\)/g, '(node)');
  const key = normalized(plain, normalize);
  return key.length > LONGEST ? `${key.slice(0, LONGEST)}… #${hash(key)}` : key;
}

/** Whether a key has only the start of its message. */
export function isCut(key: string): boolean {
  // The escape keeps the bundles in ASCII, which Node decodes faster.
  return /\u2026 #[\da-f]{8}$/.test(key);
}

export function normalized(message: string, steps: readonly Step[]): string {
  return steps.reduce((text, step, index) => {
    const next = typeof step === 'function' ? step(text) : text.replace(step[0], step[1]);
    checkValue('setup(options)', `What normalize[${index}] returned`, next, STRING);
    return next;
  }, message);
}

function withoutPaths(message: string, root: string): string {
  if (!/[\\/]/.test(message)) return message;
  const topFolder = /^\/[^/]+\//.exec(root)?.[0] ?? '\0';
  const text = withoutFolder(withoutFolder(message.replace(DEV_SERVER, ''), root), encodeURI(root));
  return text.replace(WORD, fromLastNodeModules).replace(PATH, (path) => {
    const isFile = !path.startsWith('/') || SYSTEM_FOLDER.test(path) || path.startsWith(topFolder);
    return isFile ? `…/${slash(path).split('/').at(-1)}` : path;
  });
}

function fromLastNodeModules(word: string): string {
  const start = word.lastIndexOf('node_modules');
  return start < 0 ? word : word.slice(start).replace(/\\+/g, '/');
}

/** FNV-1a. */
function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  return (value >>> 0).toString(16).padStart(8, '0');
}
