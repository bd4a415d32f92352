/** The files that a page spells out: its fenced blocks whose first line is a comment with a file's name. */
export function filesIn(markdown) {
  const blocks = markdown.matchAll(
    /^```\w+\n((?:\/\/|\/\*\*|<!--) ([\w./-]+\.(?:[cm]?[jt]sx?|vue|svelte))\b.*\n[\s\S]*?)^```$/gm,
  );
  return Object.fromEntries([...blocks].map(([, source, name]) => [name, source]));
}

/** The examples in one of these folders need a browser, or packages that only the matrix's row `frameworks` has. */
export const NEEDS_ROW = /^(vue|svelte|angular|storybook|lint|pages)\//;
