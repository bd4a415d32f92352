import { sourceOf } from '../platform/files.js';
import { project, resolve } from '../platform/paths.js';
import { isProject } from '../stacks/frames.js';
import { stemOf } from './markup.js';
import type { Component, Evidence, Framework, Spot } from './types.js';

/** A place that the compiler has put in a warning. Its column counts from 0, and its slashes have a space of no width. */
const PLACE = /([^\s(`]+\.svelte(?:\.[jt]s)?):(\d+):(\d+)/;
/** The components that Svelte appends to an error's message, from the inside out. */
const COMPONENT_STACK = /\n\n\tin .*(\n\tin .*)*\n?/;
const LINK = /\nhttps:\/\/svelte\.dev\/e\/\w+/;

function placeIn(text: string, files: string[]): Spot | undefined {
  const [, path, line, column] = (text.startsWith('[svelte] ') && PLACE.exec(text.replaceAll('\u200b', ''))) || [];
  if (path === undefined) return undefined;
  const file = files.find((each) => each.endsWith(`/${path}`)) ?? resolve(project.root, path);
  return sourceOf(file) && !file.includes('/node_modules/')
    ? { file, line: Number(line), column: Number(column) + 1 }
    : undefined;
}

const filesIn = (stack: string): string[] => stack.match(/\S+\.svelte$/gm) ?? [];

function componentOf({ text, site }: Evidence<never>): Component | undefined {
  const files = site.frames.filter(isProject).map(({ file }) => file);
  const place = placeIn(text, files);
  const file = [place?.file, ...files].find((each) => each?.endsWith('.svelte'));
  const [innermost, parent] = filesIn(COMPONENT_STACK.exec(text)?.[0] ?? '');
  if (file ?? place) return { name: file && stemOf(file), place };
  if (innermost === undefined) return undefined;
  // No frame is in a component. The message names the one that was rendering, which may be showing a parent's snippet.
  const [found, other] = project.loaded().filter((each) => each.endsWith(`/${innermost}`));
  if (parent !== undefined) return { name: undefined, place: undefined, isVague: true };
  const isVague = found === undefined || other !== undefined;
  return { name: stemOf(innermost), place: isVague ? undefined : { file: found }, isVague };
}

/** An error of Svelte's own may have no place, so it keeps its innermost component. */
function withoutAncestors(message: string, asReleased: boolean): string {
  const advice = /^(\[svelte\] ownership_invalid_mutation[\s\S]*Consider using `[^`]*`) in \S+/;
  return message.replace(advice, '$1').replace(COMPONENT_STACK, (stack) => {
    const [innermost] = filesIn(stack);
    if (innermost === undefined) return stack;
    return !asReleased && LINK.test(message) ? `\n  in ${innermost}` : '';
  });
}

export const svelte: Framework = {
  componentOf,
  withoutAncestors,
  data: { of: /each_key_duplicate\n/, parts: [/(?<=duplicate key)(?: `.*`)? at indexes \d+ and \d+/] },
  advice: [LINK],
};
