import { placeText } from '../../stacks/place.js';
import type { FaultPlace } from '../../stacks/types.js';
import { element } from './dom.js';

type Linker = (path: string, line: number, column: number) => string;

const byPath =
  (scheme: string): Linker =>
  (path, line, column) =>
    `${scheme}://file${encodeURIComponent(path.replace(/^\/?/, '/')).replace(/%2F|%3A/g, decodeURIComponent)}:${line}:${column}`;
const byQuery =
  (scheme: string): Linker =>
  (path, line, column) =>
    `${scheme}://open?file=${encodeURIComponent(path)}&line=${line}&column=${column}`;

const EDITORS: Record<string, Linker> = {
  'VS Code': byPath('vscode'),
  Cursor: byPath('cursor'),
  Zed: byPath('zed'),
  WebStorm: byQuery('webstorm'),
  'IntelliJ IDEA': byQuery('idea'),
};

/** Makes links that open the editor. A page from CI needs the reader's own folder, so that can be changed too. */
export class EditorLinks {
  readonly controls: HTMLElement;
  readonly #editor = element('select', {}, ...Object.keys(EDITORS).map((name) => element('option', {}, name)));
  readonly #folder = element('input', { type: 'text', spellcheck: 'false' });
  readonly #places = new WeakMap<Element, FaultPlace>();

  constructor(root: string) {
    this.#folder.value = root;
    remember(this.#editor, 'expect-faults editor');
    remember(this.#folder, `expect-faults folder ${root}`);
    this.controls = element(
      'div',
      { class: 'editor' },
      element('label', {}, 'Open links in ', this.#editor),
      element('label', {}, 'Project folder ', this.#folder),
    );
    this.controls.addEventListener('input', () => {
      for (const link of document.links) this.#aim(link);
    });
  }

  to(place: FaultPlace, text = placeText(place)): HTMLElement {
    // A script without a source map has no file to open.
    if (/^https?:\/\//.test(place.file)) return element('span', {}, text);
    const link = element('a', {}, text);
    this.#places.set(link, place);
    this.#aim(link);
    return link;
  }

  #aim(link: Element): void {
    const place = this.#places.get(link);
    const linker = EDITORS[this.#editor.value];
    if (!place || !linker) return;
    const folder = this.#folder.value.replaceAll('\\', '/').replace(/\/$/, '');
    const path = /^([A-Z]:)?\//.test(place.file) ? place.file : `${folder}/${place.file}`;
    link.setAttribute('href', linker(path, place.line ?? 1, place.column ?? 1));
  }
}

function remember(field: HTMLInputElement | HTMLSelectElement, key: string): void {
  try {
    field.value = localStorage.getItem(key) ?? field.value;
    field.addEventListener('input', () => localStorage.setItem(key, field.value));
  } catch {
    // A sandboxed page, as CI servers show them, has no storage.
  }
}
