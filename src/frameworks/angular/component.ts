import { type Frame, isProject } from '../../stacks/frames.js';
import { anySpelling, findIn, tagsIn } from '../markup.js';
import type { Component, Evidence, Spot } from '../types.js';
import type { Ran } from './internals.js';

// A template that is compiled ahead of time has a source map, so its frames are the project's. One that is compiled as
// the test runs has only the name of its class, which is the latest of that name to have run.

const NAMED = /used in the '(\w+)' component template|Expression location: (\w+) component/;
/** A function that the compiler has made of a template, such as `Cart_For_2_Template_button_click_0_listener`. */
const TEMPLATE = /^(?:\S*\.)?([^_\s.]*)_(?:\w*_)?(?:Template|HostBindings)(?:_|\b)/;
const UNKNOWN = /^NG0304: '([^']+)' is not a known element|^NG0303: Can't bind to '([^']+)'/m;

export function componentOf({ text, site, errorSite, clue: ran = [] }: Evidence<Ran[]>): Component | undefined {
  const isLogged = text.startsWith('ERROR ') && site.frames[0]?.package === '@angular/core';
  const { all, frames } = (isLogged && errorSite) || site;
  if (!all.some((frame) => frame.package?.startsWith('@angular/')) && !isLogged) return undefined;

  const first = frames.find(isProject);
  const template = all.find(({ name, kind }) => kind !== 'dependency' && TEMPLATE.test(name));
  const [, ...named] = NAMED.exec(text) ?? [];
  // The functions of a class without a name start with the `_` that would follow it.
  const given = named.find(Boolean)?.replace(/^_/, '') ?? TEMPLATE.exec(template?.name ?? '')?.[1];
  const hasLine = template ? first !== undefined && all.indexOf(first) <= all.indexOf(template) : given === undefined;
  if (hasLine) {
    const inner = frames.filter(
      (frame) => isProject(frame) && (!template || all.indexOf(frame) < all.indexOf(template)),
    );
    // A template also runs the constructors and inputs of the components in it.
    const isTemplates = template && (inner.length === 0 || template.name.includes('_listener'));
    return {
      name: inner.map((frame) => componentAt(frame, ran)).find(Boolean) ?? ((isTemplates && given) || undefined),
      place: first,
    };
  }
  const component = ran.find(({ name }) => isNamed(given ?? '', name));
  const place = component?.template === undefined ? undefined : placeIn(component.template, text);
  return { name: component?.name.replace(/^_/, '') || given || undefined, place, isVague: !place };
}

/** A bundler may have put `_` before the name of a class, or a number after it. */
function isNamed(given: string, name: string): boolean {
  return given.replace(/^_|\d+$/g, '') === name.replace(/^_|\d+$/g, '');
}

/** The component whose method a frame is of, or else the only one that has run of those in its file. */
function componentAt({ name, file }: Frame, ran: readonly Ran[]): string | undefined {
  const [owner = ''] = name.replace(/^new /, '').split('.');
  const [only, other] = ran.filter((each) => each.file === file);
  const component =
    ran.find((each) => each.name && isNamed(owner, each.name)) ?? (other || name.startsWith('new ') ? undefined : only);
  return component?.name.replace(/^_/, '');
}

/** The line, where the template's file has the unknown element or property that a message names just once. */
function placeIn(file: string, text: string): Spot {
  const [, element, property] = UNKNOWN.exec(text) ?? [];
  const [use, other] = element
    ? tagsIn(file, anySpelling(element))
    : property
      ? findIn(file, new RegExp(`(\\[\\(?|\\*)${anySpelling(property)}[\\])=]`, 'g'))
      : [];
  return use && !other ? use : { file };
}
