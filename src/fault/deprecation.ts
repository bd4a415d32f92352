const DEPRECATION = /deprecat/i;
const OUTSIDE = /\{|[^{]+/y;
/** Inside braces a quoted string is one token, whatever it holds. */
const INSIDE = /(['"`])(?:\\.|(?!\1)[^\\\n])*\1|[^{}'"`]+|./sy;
/** The text of a structured log line, or of an object that was logged by itself. */
const OWN_TEXT = /\b(?:msg|message)"?: ?(['"`])((?:\\.|(?!\1)[^\\\n])*)\1/;

/** Whether a message speaks of a deprecation in its own words, and not just in a field of an error or an object. */
export function saysDeprecated(message: string): boolean {
  if (!DEPRECATION.test(message)) return false;
  const [, , ownText = ''] = (message.startsWith('{') && OWN_TEXT.exec(withoutFields(message.slice(1)))) || [];
  return DEPRECATION.test(`${withoutFields(message)} ${ownText}`);
}

export function hasDeprecationName(name: string | undefined): boolean {
  return name !== undefined && /Deprecation(Warning|Error)$/.test(name);
}

/** A text without what stands in braces. A brace that is never closed is a part of the text. */
function withoutFields(text: string): string {
  const kept: string[] = [];
  const open: number[] = [];
  for (let at = 0; at < text.length; ) {
    const pattern = open.length > 0 ? INSIDE : OUTSIDE;
    pattern.lastIndex = at;
    const [token = text.slice(at)] = pattern.exec(text) ?? [];
    at += token.length;
    if (token === '{') open.push(kept.length);
    else if (token === '}' && open.length > 0) kept.length = open.pop() as number;
    else kept.push(token);
  }
  return kept.join('');
}
