import { builtin, localProcess, realFs } from './node.js';

/** Fetches from the page's own dev server, synchronously. A missing file gives `undefined`. */
export function fetchBytes(url: string, method = 'GET'): Uint8Array | undefined {
  const request = new XMLHttpRequest();
  request.open(method, url, false);
  request.overrideMimeType('text/plain; charset=x-user-defined');
  request.send();
  const isFallbackPage = request.getResponseHeader('content-type')?.includes('text/html');
  if (request.status !== 200 || isFallbackPage) return undefined;
  return Uint8Array.from(request.responseText, (character) => character.charCodeAt(0));
}

export function fetchText(url: string): string {
  return decode(fetchBytes(url) ?? new Uint8Array());
}

/** Where the dev server has a file. */
export function urlOf(path: string): string {
  return encodeURI(`/@fs/${path.replace(/^\//, '')}`);
}

/** Reads a text file in UTF-8 or UTF-16, with or without a BOM. A missing file gives `undefined`. */
export function readText(path: string): string | undefined {
  const bytes = localProcess ? readBytes(path) : fetchBytes(urlOf(path));
  return bytes && decode(bytes);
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
