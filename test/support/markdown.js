/** The files that a page spells out: its fenced blocks whose first line is a comment with a file's name. */
export function filesIn(markdown) {
  const blocks = markdown.matchAll(/^```\w+\n(\/(?:\/|\*\*) ([\w./-]+\.[cm]?[jt]sx?)\b.*\n[\s\S]*?)^```$/gm);
  return Object.fromEntries([...blocks].map(([, source, name]) => [name, source]));
}
