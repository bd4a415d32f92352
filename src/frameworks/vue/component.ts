import { sourceOf } from '../../platform/files.js';
import { project } from '../../platform/paths.js';
import { isProject } from '../../stacks/frames.js';
import { anySpelling, findIn, stemOf, tagsIn } from '../markup.js';
import type { Component, Evidence, Spot } from '../types.js';
import { fitOf } from './props.js';

// Vue ends a warning with a trace of names, from the component that it is about out to the root. It tells no file, so
// those are looked for among the ones that the test has loaded.

/** One entry of that trace. */
export const TRACE = /\n +at <([^\s>]+)/g;
/** The warnings about what a component was given, whose cause is at its tag. */
const AT_TAG = /^\[Vue warn\]: (Invalid prop:|Missing required prop|Extraneous non-|Runtime directive used on)/;
const UNRESOLVED = /^\[Vue warn\]: Failed to resolve (component|directive): (\S+)/;

export function componentOf({ text, detail, site, errorSite }: Evidence): Component | undefined {
  const warning = [text, detail].find((each) => each.startsWith('[Vue warn]')) ?? '';
  const [name, ...ancestors] = [...warning.matchAll(TRACE)].map(([, each]) => each as string);
  const own = site.frames.filter(isProject);
  if (name === undefined) {
    const file = own.find(({ script }) => script.endsWith('.vue'))?.file;
    return file === undefined ? undefined : { name: nameIn(file), place: undefined };
  }
  if (warning === detail) {
    // An error that a test has made for a mock may have no frame but the test's.
    const thrown = errorSite?.frames.filter(isProject) ?? [];
    return { name, place: thrown.some(({ file }) => file !== project.testFile) ? thrown[0] : fileOf(name) };
  }
  if (AT_TAG.test(warning)) return { name, place: tagOf(name, ancestors, warning) };

  // What stands in a slot runs as a part of the component that shows it, but is written in another.
  const file = own.find(({ script }) => script.endsWith('.vue'))?.file;
  const isOnStack = own.some(({ script }) => script.endsWith('.vue') && nameIn(script) === name);
  const [, kind, unresolved] = UNRESOLVED.exec(warning) ?? [];
  if (!file || !isOnStack) return { name, place: fileOf(name) };
  if (!unresolved) return { name: nameIn(file), place: undefined };
  // The compiler resolves these ahead of the template, in code that has no line. Every use is as wrong as the first.
  const uses =
    kind === 'component'
      ? tagsIn(file, unresolved)
      : findIn(file, new RegExp(`\\bv-${anySpelling(unresolved)}\\b`, 'gi'));
  return { name, place: uses[0] ?? { file } };
}

/** What Vue calls the component of a file. */
function nameIn(file: string): string {
  const [, name = stemOf(file)] =
    /(?:export default|defineOptions\(|defineComponent\()\s*\{\s*name:\s*['"]([^'"]+)/.exec(sourceOf(file)) ?? [];
  return name.replace(/(?:^|[-_])(\w)/g, (_, letter: string) => letter.toUpperCase());
}

/** The project's one file whose component has this name. */
function fileOf(name: string): Spot | undefined {
  const files = project.loaded().filter((file) => file.endsWith('.vue') && !file.includes('/node_modules/'));
  const likely = files.filter((file) => stemOf(file).replace(/[-_]/g, '').toLowerCase() === name.toLowerCase());
  const [file, other] = (likely.length > 0 ? likely : files).filter((each) => nameIn(each) === name);
  const isTestsOwn = new RegExp(`name:\\s*['"]${anySpelling(name)}['"]\\s*,`, 'i').test(sourceOf(project.testFile));
  return file !== undefined && other === undefined && !isTestsOwn ? { file } : undefined;
}

/** The tag is in the parent's template, or it has come down to there through slots. */
function tagOf(name: string, ancestors: string[], warning: string): Spot | undefined {
  const files = [...new Set(ancestors.flatMap((ancestor) => fileOf(ancestor)?.file ?? []))];
  const last = files.findIndex((file) => !/<slot\b|\$slots|useSlots/.test(sourceOf(file)));
  const owners = last < 0 ? files : files.slice(0, last + 1);
  // If they all have slots, the test may have filled one.
  const isOpen = last < 0 && /\bslots\b|\bh\(|template:/.test(sourceOf(project.testFile));
  const tags = owners
    .flatMap((file) => [...tagsIn(file, name), ...tagsIn(file, 'component')])
    .map((tag) => ({ ...tag, fit: fitOf(tag, warning) }))
    .filter(({ fit }) => fit === 'exact' || (fit === 'maybe' && !isOpen));
  const [first, second] = tags;
  if (first && !second) return first;
  const [file, other] = new Set(first ? tags.map((tag) => tag.file) : isOpen ? [] : owners);
  return file !== undefined && other === undefined ? { file } : undefined;
}
