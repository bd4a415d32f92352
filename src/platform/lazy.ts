import type * as Parts from '../parts.js';
import { builtin, outerGlobal } from './node.js';
import { shared } from './shared.js';

// A quiet test file needs no matcher, pattern, stack parser or message, so the setup does not compile them. It cannot
// `require` them later either: `automock`, `resetModules` and a mocked `fs` would all get in the way, and Jest refuses
// to load modules between tests. So it reads their bundle at once, which is cheap, and compiles it on first use.

const cache = shared('parts', (): { parts?: typeof Parts; bundle?: { url: string; bytes: Buffer } } => ({}))();

/** The code of src/parts.ts. */
export function lazy(): typeof Parts {
  cache.parts ??= compileParts();
  return cache.parts;
}

/** For an entry point that has those parts in its own bundle. */
export function provideParts(parts: typeof Parts): void {
  cache.parts ??= parts;
}

/** Reads the bundle for `lazy`. It goes by descriptor, since `readFileSync` is what an earlier setup file may mock. */
export function readParts(url: URL): void {
  const fs = builtin('fs');
  if (cache.parts || cache.bundle || !fs) return;
  const file = fs.openSync(url, 'r');
  const bytes = outerGlobal.Buffer.allocUnsafe(fs.fstatSync(file).size);
  fs.readSync(file, bytes);
  fs.closeSync(file);
  cache.bundle = { url: url.href, bytes };
}

function compileParts(): typeof Parts {
  if (!cache.bundle) throw new Error('expect-faults has not loaded its own code. Import one of its entry points.');
  const module = { exports: {} };
  // Unlike `node:vm`, this compiles into the sandbox that the test runs in.
  new Function('module', `${cache.bundle.bytes}\n//# sourceURL=${cache.bundle.url}`)(module);
  return module.exports as typeof Parts;
}
