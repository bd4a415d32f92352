import { numeral } from '../../text/count.js';

export type Child = Node | string | false | undefined;

/** Makes an element. A string child becomes a text node: nothing on the page is ever parsed as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.filter((child) => child !== false && child !== undefined));
  return node;
}

/** A `details` whose content is made when it is first opened. */
export function disclosure(className: string, summary: Child[], content: () => Child[]): HTMLDetailsElement {
  const details = element('details', { class: className }, element('summary', {}, ...summary));
  details.addEventListener('toggle', () => details.append(element('div', {}, ...content())), { once: true });
  return details;
}

/** A list that shows `step` items, and as many more each time that its button is pressed. */
export function pagedList<T>(items: readonly T[], step: number, render: (item: T) => Child[]): HTMLElement {
  const list = element('ul', {});
  const button = element('button', { type: 'button' });
  function showMore(): Element | undefined {
    const shown = list.children.length;
    list.append(...items.slice(shown, shown + step).map((item) => element('li', {}, ...render(item))));
    const left = items.length - list.children.length;
    button.textContent = `Show more (${numeral(left)} left)`;
    button.hidden = left === 0;
    return list.children[shown];
  }
  button.addEventListener('click', () => showMore()?.querySelector<HTMLElement>('summary, a')?.focus());
  showMore();
  return element('div', { class: 'paged' }, list, button);
}
