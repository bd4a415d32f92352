import { sourceOf } from '../../platform/files.js';
import { dirname, project, resolve } from '../../platform/paths.js';
import { type Frame, isProject } from '../../stacks/frames.js';
import { anySpelling, findIn, tagsIn } from '../markup.js';
import type { Component, Evidence, Spot } from '../types.js';

// A template that is compiled ahead of time has a source map, so its frames are the project's. One that is compiled as
// the test runs has only the name of its class, which is then looked for among the files that the test imports.

const NAMED = /used in the '(\w+)' component template|Expression location: (\w+) component/;
/** A function that the compiler has made of a template, such as `Cart_For_2_Template_button_click_0_listener`. */
const TEMPLATE = /^(?:\S*\.)?([^_\s.]*)_(?:\w*_)?(?:Template|HostBindings)(?:_|\b)/;
const UNKNOWN = /^NG0304: '([^']+)' is not a known element|^NG0303: Can't bind to '([^']+)'/m;
const MOST_FILES = 1000;

export function componentOf({ text, site, errorSite }: Evidence): Component | undefined {
  const isLogged = text.startsWith('ERROR ') && site.frames[0]?.package === '@angular/core';
  const { all, frames } = (isLogged && errorSite) || site;
  if (!all.some((frame) => frame.package?.startsWith('@angular/')) && !isLogged) return undefined;

  const first = frames.find(isProject);
  const template = all.find(({ name, kind }) => kind !== 'dependency' && TEMPLATE.test(name));
  const [, ...named] = NAMED.exec(text) ?? [];
  // The functions of a class without a name start with the `_` that would follow it.
  const given = named.find(Boolean)?.replace(/^_/, '') ?? TEMPLATE.exec(template?.name ?? '')?.[1];
  const hasLine = template ? first !== undefined && all.indexOf(first) <= all.indexOf(template) : given === undefined;
  if (hasLine)
    return {
      name: frames.filter(isProject).map(componentAt).find(Boolean) ?? (given || onlyComponentIn(first)),
      place: first,
    };
  const declared = declarationOf(given ?? '', text);
  return { name: declared?.name ?? (given || undefined), place: declared && placeInTemplate(declared, text) };
}

/** A component's class. */
interface Declaration {
  name: string;
  file: string;
  /** The text of its decorator. */
  settings: string;
}

function declarationsIn(file: string): Declaration[] {
  const classes = sourceOf(file).matchAll(/@Component\(([\s\S]*?)\)\s*(?:export\s+(?:default\s+)?)?class (\w+)/g);
  return [...classes].map(([, settings = '', name = '']) => ({ name, file, settings }));
}

/** The component whose method a frame is of. A bundler may have put `_` before its name, or a number after it. */
function componentAt({ name, file }: Frame): string | undefined {
  return declarationsIn(file).find((each) => new RegExp(`^(new )?_?${each.name}\\d*\\b`).test(name))?.name;
}

function onlyComponentIn(frame: Frame | undefined): string | undefined {
  const [only, other] = frame && frame.file !== project.testFile ? declarationsIn(frame.file) : [];
  return other ? undefined : only?.name;
}

/** The one component that has this name. Without a name, the one whose template has what the message speaks of. */
function declarationOf(given: string, text: string): Declaration | undefined {
  const all = importedFiles().flatMap(declarationsIn);
  const choices = given
    ? [given, given.replace(/\d+$/, '')].map((name) => all.filter((each) => each.name === name))
    : [all.filter((each) => usesIn(each, text).length > 0), all];
  const [found, other] = choices.find(({ length }) => length > 0) ?? [];
  return other ? undefined : found;
}

/** The test file, and all that it leads to by relative imports. */
function importedFiles(): string[] {
  const files = new Set([project.testFile]);
  for (const file of files) {
    for (const [, path = ''] of sourceOf(file).matchAll(/(?:from|import\(?)\s*['"](\.[^'"]*?)(?:\.[jt]s)?['"]/g)) {
      const found = ['.ts', '/index.ts'].map((ending) => resolve(dirname(file), path + ending)).find(sourceOf);
      if (found && files.size < MOST_FILES) files.add(found);
    }
  }
  return [...files];
}

function templateFileOf({ file, settings }: Declaration): string {
  const [, url] = /templateUrl:\s*['"`]([^'"`]+)/.exec(settings) ?? [];
  return url ? resolve(dirname(file), url) : file;
}

/** Where a template has the unknown element or property that a message names. */
function usesIn(declaration: Declaration, text: string): Spot[] {
  const file = templateFileOf(declaration);
  const [, element, property] = UNKNOWN.exec(text) ?? [];
  const uses = element
    ? tagsIn(file, element)
    : property
      ? findIn(file, new RegExp(`(\\[\\(?|\\*)${anySpelling(property)}[\\])=]`, 'g'))
      : [];
  return uses.filter((use) => file !== declaration.file || declaration.settings.includes(use.text));
}

function placeInTemplate(declaration: Declaration, text: string): Spot {
  const [use, other] = usesIn(declaration, text);
  return use && !other ? use : { file: templateFileOf(declaration) };
}
