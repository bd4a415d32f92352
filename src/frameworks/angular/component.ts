import { dirname, resolve } from '../../platform/paths.js';
import { currentSources, sourceOf } from '../../platform/sources.js';
import { type Frame, isProject } from '../../stacks/frames.js';
import { anySpelling, findIn, tagsIn } from '../markup.js';
import type { Component, Evidence, Spot } from '../types.js';

// A template that is compiled ahead of time has a source map, so its frames are the project's. One that is compiled as
// the test runs has only the name of its class, which is then looked for among the files that the test imports.

const NAMED = /used in the '(\w+)' component template|Expression location: (\w+) component/;
/** A function that the compiler has made of a template, such as `Cart_For_2_Template_button_click_0_listener`. */
const TEMPLATE = /^(?:\S*\.)?(_?[^_\s.]*)_(?:\w*_)?(?:Template|HostBindings)(?:_|\b)/;
const UNKNOWN = /^NG0304: '([^']+)' is not a known element|^NG0303: Can't bind to '([^']+)'/m;
const MOST_FILES = 1000;

export function componentOf({ text, site, errorSite }: Evidence): Component | undefined {
  const isLogged = text.startsWith('ERROR ') && site.frames[0]?.package === '@angular/core';
  const { all, frames } = (isLogged && errorSite) || site;
  if (!all.some((frame) => frame.package?.startsWith('@angular/')) && !isLogged) return undefined;

  const first = frames.find(isProject);
  const template = all.find(({ name, kind }) => kind !== 'dependency' && TEMPLATE.test(name));
  const [, ...named] = NAMED.exec(text) ?? [];
  const given = named.find(Boolean) ?? TEMPLATE.exec(template?.name ?? '')?.[1];
  const byMethod = frames.filter(isProject).map(componentAt).find(Boolean);
  const isUnmapped = template
    ? !isProject(template) && !(first && all.indexOf(first) < all.indexOf(template))
    : named.some(Boolean);
  const declared = given ? declarationOf(given) : undefined;
  const name = declared?.name ?? (given?.replace(/^_/, '') || byMethod);
  return { name, place: isUnmapped ? declared && placeInTemplate(declared, text) : first };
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

function declarationOf(given: string): Declaration | undefined {
  const all = importedFiles().flatMap(declarationsIn);
  const names = [given, given.replace(/^_/, ''), given.replace(/^_|\d+$/g, '')];
  const [found, other] =
    names.map((name) => all.filter((each) => each.name === name)).find(({ length }) => length > 0) ?? [];
  return other ? undefined : found;
}

/** The test file, and all that it leads to by relative imports. */
function importedFiles(): string[] {
  const files = new Set([currentSources().testFile]);
  for (const file of files) {
    for (const [, path = ''] of sourceOf(file).matchAll(/(?:from|import\(?)\s*['"](\.[^'"]*?)(?:\.[jt]s)?['"]/g)) {
      const found = ['.ts', '/index.ts'].map((ending) => resolve(dirname(file), path + ending)).find(sourceOf);
      if (found && files.size < MOST_FILES) files.add(found);
    }
  }
  return [...files];
}

/** The template's file, and the line if the message names what stands in only one. */
function placeInTemplate({ file: own, settings }: Declaration, text: string): Spot {
  const [, url] = /templateUrl:\s*['"`]([^'"`]+)/.exec(settings) ?? [];
  const file = url ? resolve(dirname(own), url) : own;
  const [, element, property] = UNKNOWN.exec(text) ?? [];
  const uses = element
    ? tagsIn(file, element)
    : property
      ? findIn(file, new RegExp(`(\\[\\(?|\\*)${anySpelling(property)}[\\])=]`, 'g'))
      : [];
  return uses.length === 1 ? (uses[0] as Spot) : { file };
}
