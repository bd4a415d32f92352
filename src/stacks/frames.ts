import { localProcess } from '../platform/node.js';
import { packageNameOf } from '../platform/packages.js';
import { isUrl, project, relative, resolve, slash } from '../platform/paths.js';
import { inV8Form } from '../text/plain.js';
import { read } from '../values/values.js';
import { placeText } from './place.js';
import { type Place, type StackSettings, stackSettings } from './settings.js';
import type { FaultLocation, FaultPlace } from './types.js';

/** In a page, reading the `file`, `line` or `column` of a dependency's frame loads a large source map. */
export interface Frame extends FaultLocation {
  /** The file as far as it is known without that map. It is in the same package as `file`. */
  readonly script: string;
  /** The function, where the engine names it. */
  readonly name: string;
  /** The frame before any source map of a page's, for a runner that maps stacks later. */
  readonly raw: string;
  /** `messenger` is a package that only carries a warning for its caller. */
  readonly kind: 'project' | 'dependency' | 'node' | 'tool' | 'messenger';
  readonly package: string | undefined;
}

const TOOLS =
  /^(expect-faults|vitest|@vitest\/.+|vite|vite-node|tinypool|tinyspy|chai|expect|@jest\/.+|@sinonjs\/fake-timers|jest-(circus|each|environment-.+|mock|runner|runtime|snapshot|util|worker))$/;
export const BROWSER_TOOLS = /\/(__vitest[a-z_]*|@vite|@id)\/|\/deps\/(expect-faults|vitest)[^/]*$/;
const MESSENGERS = /^(depd|process-warning|util-deprecate)$/;

/** Reads the frames of a stack in V8's format, or in that of Firefox and Safari. */
export function parseFrames(stack: string, root = project.root, { maps }: StackSettings = stackSettings): Frame[] {
  return inV8Form(stack)
    .split('\n')
    .flatMap((raw) => {
      // depd's wrapper of a deprecated function has no file. It counts as the one that `util.deprecate` makes.
      const parsed = parseLine(raw.includes('(eval at wrapfunction ') ? '  at deprecated (node:util:1:1)' : raw);
      if (!parsed) return [];
      const { name, url, line, column } = parsed;
      const isKept = stackSettings.keepsUrls === true && isUrl(url);
      const isOfPage = !isKept && /^(https?|about):/.test(url);
      // In Node such a frame is of a script inside jsdom, which has no file to point at.
      if (isOfPage && localProcess && !maps) return [];
      let mapped = isOfPage && maps ? undefined : { url, line, column };
      const place = (): Place => (mapped ??= maps?.original(parsed) ?? parsed);
      const script = isKept ? url : toPath((!mapped && maps?.moduleAt?.(parsed)) || place().url);
      const pkg = packageNameOf(relative(root, script));
      const frame = { name, raw, script, package: pkg, kind: kindOf(script, pkg) };
      if (mapped) return { ...frame, file: script, line: mapped.line, column: mapped.column };
      return {
        ...frame,
        get file() {
          return toPath(place().url);
        },
        get line() {
          return place().line;
        },
        get column() {
          return place().column;
        },
      };
    });
}

/** Yarn's Plug'n'Play loader lies in the project's folder. */
export function isYarnLoader(file: string): boolean {
  return /\/\.pnp\.(c?js|loader\.mjs)$/.test(file);
}

export function isProject({ kind }: Frame): boolean {
  return kind === 'project';
}

export function isShown({ kind }: Frame): boolean {
  return kind === 'project' || kind === 'dependency';
}

export function frameText(frame: FaultPlace & { name: string }): string {
  const place = placeText(frame);
  return `    at ${frame.name ? `${frame.name} (${place})` : place}`;
}

export function parseLine(raw: string): (Place & { name: string }) | undefined {
  const [, name = '', url, line, column] =
    /^\s+at (?:async )?(.*?) \((.+):(\d+):(\d+)\)\s*$/.exec(raw) ??
    /^\s+at (?:async )?()(.+):(\d+):(\d+)\s*$/.exec(raw) ??
    [];
  if (!url || url.startsWith('eval at ') || url.startsWith('<')) return undefined;
  return { name, url, line: Number(line), column: Number(column) };
}

/** The file behind the URL or path in a frame. */
export function toPath(url: string): string {
  return realPath(pathIn(url));
}

function pathIn(url: string): string {
  const [, scheme, encoded] = /^(file|https?):\/\/[^/]*([^?#]*)/.exec(url) ?? [];
  if (encoded === undefined) return slash(url.replace(/\?[^/]*$/, ''));
  const path = slash(decodeURIComponent(encoded.replace(/%(?![\da-f]{2})/gi, '%25')).replace(/^\/@fs/, ''));
  const isWhole = scheme === 'file' || encoded.startsWith('/@fs/') || path.startsWith(`${project.root}/`);
  return isWhole ? path : resolve(project.root, `.${path}`);
}

/** Yarn gives a package with peers a virtual path, `__virtual__/<hash>/<levels up>/<rest>`. */
function realPath(path: string): string {
  const [, base, levels, rest] = /^(.*)\/__virtual__\/[^/]+\/(\d+)\/(.*)$/.exec(path) ?? [];
  return base ? resolve(base, '../'.repeat(Number(levels)) + rest) : path;
}

function kindOf(file: string, pkg: string | undefined): Frame['kind'] {
  if (/^(node|internal):/.test(file)) return 'node';
  // Code that is compiled as it runs may give itself a URL that leads to no file.
  if (/^[a-z]{2,}:\/\/\//.test(file)) return 'tool';
  if (BROWSER_TOOLS.test(file) || isYarnLoader(file) || isOwnFile(file)) return 'tool';
  if (pkg === undefined) return 'project';
  if (TOOLS.test(pkg) || stackSettings.runners?.test(pkg)) return 'tool';
  return MESSENGERS.test(pkg) ? 'messenger' : 'dependency';
}

/** A stack without the frames of this library. */
export function withoutOwnFrames(stack: string): string {
  return inV8Form(stack).replace(/\n +at .*/g, (line) =>
    isOwnFile(toPath(parseLine(line.slice(1))?.url ?? '')) ? '' : line,
  );
}

export function isOwnFile(file: string): boolean {
  return file.startsWith(ownFolder());
}

const ownTrace = new Error();
let ownPath: string | undefined;

/** Where this library lies: a linked or aliased copy is not in `node_modules/expect-faults`. */
function ownFolder(): string {
  if (ownPath === undefined) {
    const file = toPath(
      inV8Form(String(read(ownTrace, 'stack')))
        .split('\n')
        .map(parseLine)
        .find(Boolean)?.url ?? '\0',
    );
    ownPath = /^.*\/dist\/(?=(esm|cjs)\/)/.exec(file)?.[0] ?? file;
  }
  return ownPath;
}
