import { project } from '../../platform/paths.js';
import { type Frame, isProject, parseFrames } from '../../stacks/frames.js';
import { anySpelling, findIn, inSource, stemOf, tagsIn } from '../markup.js';
import type { Component, Evidence, Spot } from '../types.js';
import { AT_TAG, type Clue, type Markup } from './clue.js';
import { framesPastHandler, PREFIX } from './handler.js';
import { classified } from './internals.js';
import { jsxTagAfter, tagOf } from './tags.js';

/** One entry of the trace that ends a warning, from the component that it is about out to the root. */
export const TRACE = /\n +at <([^\s>]+)/g;
const UNRESOLVED = /^\[Vue warn\]: Failed to resolve (component|directive): (\S+)/;
/** The functions in which Vue calls a component's code, or works on what that has given. */
const RENDERER =
  /\b(callWith\w*ErrorHandling|renderComponentRoot|componentUpdateFn|mountComponent|patch|flushJobs|renderVNode|renderComponentSubTree)$/;

export function componentOf({ text, detail, site, errorSite, clue = {} }: Evidence<Clue>): Component | undefined {
  const past = framesPastHandler(site.frames);
  const logged = past && !text.startsWith('[Vue warn]') ? (clue.handled ?? `${PREFIX}${text}`) : text;
  const warning = [logged, detail].find((each) => each.startsWith('[Vue warn]'));
  const [traced] = [...(warning ?? '').matchAll(TRACE)].map(([, each]) => each);
  const frames = (warning === detail && errorSite?.frames) || (past ?? site.frames);
  const template = frames.filter(isProject).find(({ script }) => script.endsWith('.vue'))?.file;
  const inner = innerFrames(frames);
  if (warning === undefined || (traced === undefined && !isVues((past ?? site.frames)[0]))) {
    if (isVues(frames[inner.length]) && !inner.some(isProject)) return fromLibrary(frames, clue);
    return template === undefined ? undefined : { name: nameIn(template), place: undefined };
  }

  const own = inner.filter(isProject);
  const isThrown = warning.includes(': Unhandled error');
  // An error that a test has made for a mock may have no frame but the test's.
  const isMock = warning === detail && own.every(({ file }) => file === project.testFile) && clue.at !== undefined;
  if (own[0] && !isMock && (warning === detail || !AT_TAG.test(warning) || !clue.at)) {
    const name = AT_TAG.test(warning)
      ? traced
      : writerOf(inner, clue.isHost ? undefined : traced, isThrown ? undefined : clue.running);
    return { name, place: unresolvedIn(own[0], warning) ?? own[0] };
  }
  const isLibrarys = inner.some((frame) => frame.kind === 'dependency' && !isVues(frame));
  const at = isLibrarys && !isMock ? clue.user : clue.at;
  if (at !== clue.at || AT_TAG.test(warning)) return { name: traced, ...placeOf(at, frames, warning) };
  const writer = typeof at === 'object' ? at.writer : undefined;
  const name = writer ?? (clue.isHost && !at ? undefined : (traced ?? (template && nameIn(template))));
  return { name, ...placeOf(at, frames, warning) };
}

function isVues(frame: Frame | undefined): boolean {
  return /^@?vue(\/|$)/.test(frame?.package ?? '');
}

/** A library's own warning is about its component's tag, if that component is being set up or rendered. */
function fromLibrary(frames: readonly Frame[], { running, user }: Clue): Component {
  const nearest = frames.find(
    (frame) => isProject(frame) || /\b(setupStatefulComponent|renderComponentRoot)$/.test(frame.name),
  );
  return isVues(nearest)
    ? { name: running, ...placeOf(user, frames, '') }
    : { name: undefined, place: undefined, isVague: true };
}

function placeOf(at: Clue['at'], frames: readonly Frame[], warning: string): Omit<Component, 'name'> {
  if (at === undefined) return { place: undefined, isVague: true };
  return { place: at === 'caller' ? frames.find(isProject) : spotOf(at, warning) };
}

/** The frames of the code that Vue has called, or that has called Vue, without those of whatever set Vue to work. */
function innerFrames(frames: readonly Frame[]): readonly Frame[] {
  const end = frames.findIndex(({ name, kind }) => kind === 'dependency' && RENDERER.test(name));
  return end < 0 ? frames : frames.slice(0, end);
}

/** What stands in a slot runs as a part of the component that shows it, but is written in another. */
function writerOf(
  inner: readonly Frame[],
  traced: string | undefined,
  running: string | undefined,
): string | undefined {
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
