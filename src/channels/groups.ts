import { openGroups } from '../fault/fault.js';
import { anythingHolds, state } from '../owners/state.js';
import { localProcess } from '../platform/node.js';
import type { Patches } from '../platform/patch.js';
import { consoleText, messageIn } from '../text/format.js';
import { isNative, isObject, read } from '../values/values.js';
import { passOn } from './relay.js';

/** Follows which `console.group`s are open. The calls themselves go on at once. */
export function tapGroups(target: Console, patches: Patches): void {
  for (const key of ['group', 'groupCollapsed', 'groupEnd']) {
    const own = read(target, key);
    if (localProcess && !isNative(own)) continue;
    patches.wrap(target, key, (original) => (...args) => {
      const { titles } = openGroups;
      // As for faults, the user's inspect hooks run only once where nobody is going to read the title.
      const title = (): string =>
        anythingHolds()
          ? messageIn(consoleText(args))
          : args
              .filter((arg) => !isObject(arg))
              .map(String)
              .join(' ');
      if (state.muted === 0)
        openGroups.titles = Object.freeze(key === 'groupEnd' ? titles.slice(0, -1) : [...titles, title()]);
      return passOn(original, target, args);
    });
  }
}
