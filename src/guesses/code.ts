// This folder holds the readings of the user's source that bear on a verdict. Each is a last resort, for a question on
// which a run gives no evidence. docs/limits.md lists them.

const TEXT_OR_COMMENT = /(['"])(?:\\.|(?!\1)[^\\\n])*\1|`(?:\\[\s\S]|[^\\`])*`|(\/\*[\s\S]*?\*\/|(?<!\\)\/\/.*)/g;

export function withoutComments(source: string): string {
  return source.replace(TEXT_OR_COMMENT, (match, _, comment) => (comment ? '' : match));
}

/** A source with blanks for its comments and its strings. */
export function codeIn(source: string): string {
  return source.replace(TEXT_OR_COMMENT, blanked);
}

export function blanked(text: string): string {
  return text.replace(/./g, ' ');
}
