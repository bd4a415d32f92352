import { fileURLToPath } from 'node:url';
import { slash } from '../../src/platform/paths.js';

const REPORTER = /(^|\/)expect-faults\/(dist\/\w+\/)?jest\/reporter(\.js)?$/;

export function builtFile(name: string): string {
  return fileURLToPath(new URL(`../../cjs/jest/${name}.js`, import.meta.url));
}

/** The options of an entry in a list of reporters, if it is this library's. An entry is a name or `[name, options]`. */
export function ownOptionsIn(entry: unknown): Record<string, unknown> | undefined {
  const [name, options = {}] = Array.isArray(entry) ? entry : [entry];
  return name === builtFile('reporter') || REPORTER.test(slash(String(name))) ? options : undefined;
}
