/** The package that a file belongs to. In a browser, Vite has bundled it into one file that bears its name. */
export function packageNameOf(path: string): string | undefined {
  const inner = /^(?:.*\/)?node_modules\/(.+)$/.exec(path)?.[1] ?? '';
  const [, bundled] = /^\.vite\/.*deps\/(@[^_]+_[^_.]+|[^_.]+)/.exec(inner) ?? [];
  return bundled?.replace('_', '/') ?? /^(@[^/]+\/)?[^/]+/.exec(inner)?.[0];
}
