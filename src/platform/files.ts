import { kept, orUndefined } from '../values/values.js';
import { builtin, localProcess, realFs } from './node.js';
import { project } from './paths.js';
import { shared } from './shared.js';

/** Taken before a test can stub or spy on any of it. */
const xhr = shared('requests', () => {
  const Request = localProcess ? undefined : globalThis.XMLHttpRequest;
  return { Request, members: Object.getOwnPropertyDescriptors(Request?.prototype ?? {}) };
});

/** Fetches from the page's own dev server, synchronously. A missing file gives `undefined`. */
function request(url: string, method: string, charset: string): string | undefined {
  if (!xhr.Request) return undefined;
  const own = Object.defineProperties(new xhr.Request(), xhr.members);
  own.open(method, url, false);
  own.overrideMimeType(`text/plain; charset=${charset}`);
  own.send();
  const isFallbackPage = own.getResponseHeader('content-type')?.includes('text/html');
  return own.status !== 200 || isFallbackPage ? undefined : own.responseText;
}

/** For a GET the dev server would compile the file, and may find new dependencies in it and reload the page. */
function fetchBytes(path: string): Uint8Array | undefined {
  const text = request(encodeURI(`/@fs/${path.replace(/^\//, '')}`), 'POST', 'x-user-defined');
  return text === undefined ? undefined : bytesOf(text);
}

export function fetchText(url: string): string {
  return request(url, 'GET', 'utf-8') ?? '';
}

/** The bytes of a text that has one character for each. */
export function bytesOf(text: string): Uint8Array {
  return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
}

/** The texts that an adapter has fetched for a runtime which cannot read the project's files, by their paths. */
export const fetchedFiles = shared('fetched files', () => new Map<string, string>());

/** Reads a text file in UTF-8 or UTF-16, with or without a BOM. A missing file gives `undefined`. */
export function readText(path: string): string | undefined {
  const bytes = localProcess ? readBytes(path) : fetchBytes(path);
  return bytes ? decode(bytes) : fetchedFiles.get(path);
}

/** The text of a file, which is empty if it cannot be read. */
export function sourceOf(path: string): string {
  return kept(project.texts, path, () => orUndefined(() => readText(path)) ?? '');
}

function readBytes(path: string): Uint8Array | undefined {
  try {
    return realFs?.readFileSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

export function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const bigEndian = (first === 0xfe && second === 0xff) || first === 0;
  const littleEndian = (first === 0xff && second === 0xfe) || second === 0;
  const Decoder = builtin('util')?.TextDecoder ?? TextDecoder;
  return new Decoder(bigEndian ? 'utf-16be' : littleEndian ? 'utf-16le' : 'utf-8', { fatal: true }).decode(bytes);
}
