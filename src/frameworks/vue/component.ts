import { project } from '../../platform/paths.js';
import { type Frame, isProject, parseFrames } from '../../stacks/frames.js';
import type { Site } from '../../stacks/site.js';
import { anySpelling, findIn, inSource, stemOf, tagsIn } from '../markup.js';
import type { Component, Evidence, Spot } from '../types.js';
import { AT_TAG, type Clue, type Markup } from './clue.js';
import { classified } from './internals.js';
import { jsxTagAfter, tagOf } from './tags.js';

/** One entry of the trace that ends a warning, from the component that it is about out to the root. */
export const TRACE = /\n +at <([^\s>]+)/g;
const UNRESOLVED = /^\[Vue warn\]: Failed to resolve (component|directive): (\S+)/;
/** The functions in which Vue calls a component's code, or works on what that has given. */
const RENDERER =
  /\b(callWith\w*ErrorHandling|renderComponentRoot|componentUpdateFn|mountComponent|patch|flushJobs|renderVNode|renderComponentSubTree)$/;

export function componentOf({ text, detail, site, errorSite, clue = {} }: Evidence<Clue>): Component | undefined {
  const warning = [text, detail].find((each) => each.startsWith('[Vue warn]'));
  const [traced] = [...(warning ?? '').matchAll(TRACE)].map(([, each]) => each);
  const { frames } = (warning === detail && errorSite) || site;
  const template = frames.filter(isProject).find(({ script }) => script.endsWith('.vue'))?.file;
  if (warning === undefined || (traced === undefined && !/^@?vue\b/.test(site.frames[0]?.package ?? '')))
    return template === undefined ? undefined : { name: nameIn(template), place: undefined };

  const inner = innerFrames({ frames });
  const own = inner.filter(isProject);
  // An error that a test has made for a mock may have no frame but the test's.
  const isMock = warning === detail && own.every(({ file }) => file === project.testFile) && clue.at !== undefined;
  if (own[0] && !isMock && (warning === detail || !AT_TAG.test(warning) || !clue.at)) {
    const name = AT_TAG.test(warning) ? traced : writerOf(inner, traced, clue);
    return { name, place: unresolvedIn(own[0], warning) ?? own[0] };
  }
  const isLibrarys = inner.some((frame) => frame.kind === 'dependency' && !/^@?vue\b/.test(frame.package ?? ''));
  const at = isLibrarys && !isMock ? clue.user : clue.at;
  const writer = typeof at === 'object' && at === clue.at && !AT_TAG.test(warning) ? at.writer : undefined;
  const name = writer ?? traced ?? (template && nameIn(template));
  return { name, place: typeof at === 'object' ? spotOf(at, warning) : undefined, isVague: at === undefined };
}

/** The frames of the code that Vue has called, or that has called Vue, without those of whatever set Vue to work. */
function innerFrames({ frames }: Pick<Site, 'frames'>): readonly Frame[] {
  const end = frames.findIndex(({ name, kind }) => kind === 'dependency' && RENDERER.test(name));
  return end < 0 ? frames : frames.slice(0, end);
}

/** What stands in a slot runs as a part of the component that shows it, but is written in another. */
function writerOf(inner: readonly Frame[], traced: string | undefined, { running }: Clue): string | undefined {
  const slot = inner.findIndex(({ name }) => name.includes('renderFnWithContext'));
  const template = inner
    .slice(0, slot < 0 ? undefined : slot)
    .find((frame) => isProject(frame) && frame.script.endsWith('.vue'));
  const known = template && project.components[template.file];
  return known ?? (slot < 0 ? traced : running) ?? (template && nameIn(template.file));
}

function nameIn(file: string): string {
  return project.components[file] ?? classified(stemOf(file));
}

/** The compiler resolves these ahead of the template, in code that has no line. Every use is as wrong as the first. */
function unresolvedIn({ file }: Frame, warning: string): Spot | undefined {
  const [, kind, name] = UNRESOLVED.exec(warning) ?? [];
  if (name === undefined || !file.endsWith('.vue')) return undefined;
  const uses =
    kind === 'component'
      ? tagsIn(file, anySpelling(name))
      : findIn(file, new RegExp(`\\bv-${anySpelling(name)}\\b`, 'gi'));
  return uses[0] ?? { file };
}

function spotOf({ file, frame, isJsx, tags }: Markup, warning: string): Spot {
  const [maker] = parseFrames(frame ?? '');
  if (maker && isJsx) return jsxTagAfter(maker, tags) ?? { file };
  if (maker && inSource(maker).line !== undefined) return maker;
  return (file.endsWith('.vue') && tagOf(file, tags, warning)) || { file };
}
