// Released baselines hold the output of this function.

/** The tree that React 19 prints below a warning: an element to a line, of which "+" and "-" mark a mismatch. */
const REACT_TREE = /\n\n(?: {2}\.\.\.\n)?[ >] +<[\s\S]*$/;
const REACT_WARNING = /hydrat|cannot be a (child|descendant) of/i;
/** What is left of a React 18 component stack, whose lines with a place went with the other stacks. */
const COMPONENT_STACK = /(?:\n {4}at \S+(?: \(.*\))?)+\s*$/;

/** A React warning without the ancestors that React prints with it, which change for reasons of their own. */
export function withoutAncestors(whole: string): string {
  const message = whole.replace(/(using the error boundary you provided), .*\./, '$1.');
  if (message.startsWith('Warning: ')) return message.replace(COMPONENT_STACK, '').trim();
  if (!REACT_WARNING.test(message)) return message;
  return message.replace(REACT_TREE, (tree) => (tree.match(/\n[+-] .*/g) ?? []).join('').replace(/ +/g, ' ')).trim();
}
