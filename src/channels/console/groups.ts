import { openGroups } from '../../fault/fault.js';
import { anythingHolds, state } from '../../owners/state.js';
import { nodeConsole } from '../../platform/node.js';
import type { Patches } from '../../platform/patch.js';
import { consoleText, messageIn } from '../../text/format.js';
import { inertText } from '../../text/inert.js';
import { isNative, isObject, read } from '../../values/values.js';
import { passOn } from '../helpers/relay.js';

/** Follows which `console.group`s are open. The calls themselves go on at once. */
export function tapGroups(target: Console, patches: Patches): void {
  for (const key of ['group', 'groupCollapsed', 'groupEnd']) {
    const own = read(target, key);
    if (nodeConsole && !isNative(own)) continue;
    patches.wrap(target, key, (original) => (...args) => {
      const { titles } = openGroups;
      if (state.muted) return passOn(original, target, args);
      // As for faults, only one of this library and the console runs the user's hooks.
      const text = anythingHolds() && args.some(isObject) && consoleText(args);
      const title = messageIn(text || inertText(args));
      openGroups.titles = Object.freeze(key === 'groupEnd' ? titles.slice(0, -1) : [...titles, title]);
      return passOn(original, target, text ? [text] : args);
    });
  }
}
