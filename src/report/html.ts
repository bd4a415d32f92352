import { createHash } from 'node:crypto';
import { readText } from '../platform/files.js';
import { resolve } from '../platform/paths.js';
import { printable, shorten } from '../text/text.js';
import { kept, orUndefined } from '../values/values.js';
import type { Group } from './groups.js';
import { blindFilesIn, groupsOf, omittedFrom, totalsOf } from './groups.js';
import { type PageData, type Preview, previewedPlaces, previewKey } from './page-data.js';
import type { Report } from './types.js';

// The build bundles page/main.ts and page/style.css into these.
declare const PAGE_SCRIPT: string;
declare const PAGE_STYLE: string;

const LINES_AROUND = 3;
const LONGEST_TEXT = 5000;
const SOURCE_FILE = /\.([cm]?[jt]sx?|vue|svelte|astro|mdx)$/;

/** The report as one page that needs no other file and no network. */
export function pageOf(report: Report): string {
  const groups = groupsOf(report.faults);
  const counts = new Map(groups.map(({ first, count }) => [first, count]));
  const parts = groupsOf(report.faults, true).filter(({ first, count }) => counts.get(first) !== count);
  const data: PageData = {
    root: report.root,
    testFiles: report.testFiles.length,
    totals: totalsOf(report),
    omitted: omittedFrom(report),
    groups,
    parts,
    previews: previewsOf([...groups, ...parts], report.root),
    stale: report.stale,
    unwatched: report.unwatched ?? [],
    blind: blindFilesIn(report),
    unused: report.unused ?? [],
  };
  const json = JSON.stringify(data, (_, value) =>
    typeof value === 'string' ? printable(shorten(value, LONGEST_TEXT)) : value,
  );
  const digest = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${digest(PAGE_SCRIPT)}; style-src ${digest(PAGE_STYLE)}">
<title>Faults</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="data">${json.replaceAll('<', '\\u003c')}</script>
<script>${PAGE_SCRIPT}</script>
</body>
</html>
`;
}

function previewsOf(groups: readonly Group[], root: string): Record<string, Preview> {
  const sources = new Map<string, string[]>();
  const previews: Record<string, Preview> = {};
  for (const place of groups.flatMap(({ first }) => previewedPlaces(first))) {
    const source = kept(sources, resolve(root, place.file), linesOf);
    if (!place.line || place.line > source.length) continue;
    const firstLine = Math.max(place.line - LINES_AROUND, 1);
    const lines = source.slice(firstLine - 1, place.line + LINES_AROUND).map((line) => shorten(line, 200));
    previews[previewKey(place)] = { firstLine, lines };
  }
  return previews;
}

/** A report may be merged where its sources are not at hand. The page then has no preview of them. */
function linesOf(path: string): string[] {
  const text = SOURCE_FILE.test(path) ? orUndefined(() => readText(path)) : undefined;
  return text?.trimEnd().split(/\r?\n/) ?? [];
}
