import { currentSources, sourceOf } from '../../platform/sources.js';
import { isProject } from '../../stacks/frames.js';
import { anySpelling, type Found, findIn, stemOf, tagsIn } from '../markup.js';
import type { Component, Evidence, Spot } from '../types.js';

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
  if (warning === detail) return { name, place: errorSite?.frames.find(isProject) ?? fileOf(name) };
  if (AT_TAG.test(warning)) return { name, place: tagOf(name, ancestors, warning) };

  const file = own.map((frame) => frame.file).find((each) => each.endsWith('.vue') && nameIn(each) === name);
  const [, kind, unresolved] = UNRESOLVED.exec(warning) ?? [];
  if (!file || !unresolved) return { name, place: file ? undefined : fileOf(name) };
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
  const files = currentSources()
    .loaded()
    .filter((file) => file.endsWith('.vue') && !file.includes('/node_modules/'));
  const likely = files.filter((file) => stemOf(file).replace(/[-_]/g, '').toLowerCase() === name.toLowerCase());
  const [file, other] = (likely.length > 0 ? likely : files).filter((each) => nameIn(each) === name);
  return file !== undefined && other === undefined ? { file } : undefined;
}

/** The tag is in the parent's template, or it has come down to there through slots. */
function tagOf(name: string, ancestors: string[], warning: string): Spot | undefined {
  const files: string[] = [];
  for (const ancestor of ancestors) {
    const { file } = fileOf(ancestor) ?? {};
    if (file !== undefined && !files.includes(file)) files.push(file);
    if (file !== undefined && !/<slot\b|\$slots|useSlots/.test(sourceOf(file))) break;
  }
  const tags = files.flatMap((file) => tagsIn(file, name)).filter((tag) => mayCause(tag, warning));
  const [first, second] = tags;
  if (first && !second) return first;
  const [file, other] = new Set(first ? tags.map((tag) => tag.file) : files);
  return file !== undefined && other === undefined ? { file } : undefined;
}

function mayCause({ text }: Found, warning: string): boolean {
  const [, isMissing, prop] = /(Missing required )?prop:? "([^"]+)"/.exec(warning) ?? [];
  if (prop === undefined || /\s(v-bind=|v-model|:\[)/.test(text)) return true;
  return (
    new RegExp(`[\\s:]${anySpelling(prop)}(?![\\w-])`, 'i').test(text.replace(/"[^"]*"|'[^']*'/g, '')) !==
    Boolean(isMissing)
  );
}
