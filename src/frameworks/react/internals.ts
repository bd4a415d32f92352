import { orUndefined, read } from '../../values/values.js';

// All that is read of React's private state. Should that move, components are named after their functions again.

/** A component that has made an element, and the first frames of the stack with which it did. */
export interface Owner {
  name: string | undefined;
  stack: string;
}

const MOST_OWNERS = 12;
const MOST_LINES = 6;

function currentFiber(react: unknown): unknown {
  const dispatcher = read(read(react, '__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE'), 'A');
  return orUndefined(() => (dispatcher as { getOwner(): unknown }).getOwner());
}

/** The component whose code is running. */
export function currentName(react: unknown): string | undefined {
  return nameOf(currentFiber(react));
}

/** The makers of the element that React is working on, of that maker's own element, and so on outward. */
export function currentOwners(react: unknown): Owner[] {
  const owners: Owner[] = [];
  let fiber = currentFiber(react);
  while (fiber && owners.length < MOST_OWNERS) {
    const made = read(fiber, '_debugStack');
    fiber = read(fiber, '_debugOwner');
    owners.push({
      name: nameOf(fiber),
      stack: String(read(made, 'stack') ?? made)
        .split('\n', MOST_LINES)
        .join('\n'),
    });
  }
  return owners;
}

/** `memo` and `forwardRef` may bear the `displayName` of the function that they hold. */
function nameOf(fiber: unknown): string | undefined {
  const type = read(fiber, 'type');
  const holders = [read(fiber, 'elementType'), type, read(type, 'render')];
  const names = ['displayName', 'name'].flatMap((key) => holders.map((holder) => read(holder, key)));
  return names.find((name): name is string => typeof name === 'string' && name !== '');
}
