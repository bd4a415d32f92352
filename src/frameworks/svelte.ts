import { sourceOf } from '../platform/files.js';
import { project, resolve } from '../platform/paths.js';
import { isProject } from '../stacks/frames.js';
import { stemOf } from './markup.js';
import type { Component, Evidence, Framework, Spot } from './types.js';

/** A place that the compiler has put in a warning. Its column counts from 0, and its slashes have a space of no width. */
const PLACE = /([^\s(`]+\.svelte(?:\.[jt]s)?):(\d+):(\d+)/;
/** The components that Svelte appends to an error's message, from the inside out. */
const COMPONENT_STACK = /\n\n\tin .*(\n\tin .*)*\n?/;

function placeIn(text: string, files: string[]): Spot | undefined {
  const [, path, line, column] = (text.startsWith('[svelte] ') && PLACE.exec(text.replaceAll('\u200b', ''))) || [];
  if (path === undefined) return undefined;
  const file = files.find((each) => each.endsWith(`/${path}`)) ?? resolve(project.root, path);
  return sourceOf(file) && !file.includes('/node_modules/')
    ? { file, line: Number(line), column: Number(column) + 1 }
    : undefined;
}

function componentOf({ text, site }: Evidence<never>): Component | undefined {
  const files = site.frames.filter(isProject).map(({ file }) => file);
  const place = placeIn(text, files);
  const [innermost] = /\S+\.svelte$/m.exec(COMPONENT_STACK.exec(text)?.[0] ?? '') ?? [];
  const file = [place?.file, ...files, innermost].find((each) => each?.endsWith('.svelte'));
  if (file === undefined || file !== innermost)
    return (file ?? place) ? { name: file && stemOf(file), place } : undefined;
  // The stack has no frame of the component, and the message only its file's name.
  const [found, other] = project.loaded().filter((each) => each.endsWith(`/${innermost}`));
  const isVague = found === undefined || other !== undefined;
  return { name: stemOf(file), place: isVague ? undefined : { file: found }, isVague };
}

/** Released baselines hold the whole message, and are matched through this too. */
function withoutAncestors(message: string): string {
  const advice = /^(\[svelte\] ownership_invalid_mutation[\s\S]*Consider using `[^`]*`) in \S+/;
  return message.replace(advice, '$1').replace(COMPONENT_STACK, (stack) => (stack.includes('.svelte') ? '' : stack));
}

export const svelte: Framework = {
  componentOf,
  withoutAncestors,
  data: { of: /each_key_duplicate\n/, parts: [/(?<=duplicate key)(?: `.*`)? at indexes \d+ and \d+/] },
  advice: [/\nhttps:\/\/svelte\.dev\/e\/\w+/],
};
