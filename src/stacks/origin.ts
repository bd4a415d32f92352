import { readText } from '../platform/files.js';
import { orUndefined, read } from '../values/values.js';
import type { Frame } from './frames.js';
import type { Site } from './site.js';
import type { Origin } from './types.js';

/** The codes of Node's own deprecations. Any other may come from `util.deprecate`, whose author is not on the stack. */
const NODE_CODE = /^DEP\d+$/;

/** Rules tend to ignore `indirect`, so it is given only where the project certainly had no part. */
export function originOf({ frames, raisedByNode }: Site, code: unknown): Origin {
  const [top] = frames;
  if (raisedByNode) return top?.kind === 'dependency' && NODE_CODE.test(String(code)) ? 'indirect' : 'direct';
  if (top?.kind !== 'dependency') return 'self';
  const caller = frames.find((frame) => frame.package !== top.package);
  // A package that calls one which it does not depend on, as React calls a component, does so for the project.
  return caller?.kind === 'dependency' && dependenciesOf(caller).includes(top.package) ? 'indirect' : 'direct';
}

const dependencies = new Map<string, unknown[]>();

function dependenciesOf({ file, package: name }: Frame): unknown[] {
  const path = `${file.slice(0, file.lastIndexOf('node_modules/'))}node_modules/${name}/package.json`;
  if (!dependencies.has(path)) {
    const manifest = orUndefined(() => JSON.parse(readText(path) ?? ''));
    const namesUnder = (key: string): string[] => Object.keys(read(manifest, key) ?? {});
    const peers = namesUnder('peerDependencies');
    dependencies.set(
      path,
      namesUnder('dependencies').filter((each) => !peers.includes(each)),
    );
  }
  return dependencies.get(path) ?? [];
}
