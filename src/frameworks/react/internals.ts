import { shared } from '../../platform/shared.js';
import { inV8Form } from '../../text/plain.js';
import { isObject, kept, orUndefined, read } from '../../values/values.js';
import type { Follower, Loaded } from '../types.js';

// All that is read of React's private state. Should that move, components are named after their functions again.

/** A component that has made an element, and the first frames of the stack with which it did. */
export interface Owner {
  name: string | undefined;
  stack: string;
  /** Whether it was handed one of the handlers of the element that React is working on. */
  handsOn: boolean;
}

const MOST_OWNERS = 12;
const MOST_LINES = 6;

/** By React's state, the renderers' dispatchers, which know the current fiber. React shows one only during a render. */
const dispatchers = shared('react dispatchers', () => new WeakMap<object, Set<unknown>>());

function stateOf(react: unknown): unknown {
  return read(react, '__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE');
}

/** Notes the dispatcher of each test's first render. */
export function followRenders({ loadedPackage }: Loaded): Follower {
  let stop: (() => void) | undefined;
  function update(): void {
    const state = stateOf(loadedPackage?.('react'));
    const found = isObject(state) ? Object.getOwnPropertyDescriptor(state, 'A') : undefined;
    if (!isObject(state) || found?.value !== null) return;
    stop?.();
    function set(value: unknown): void {
      stop = undefined;
      Object.defineProperty(state, 'A', { ...found, value });
      if (value) kept(dispatchers, state as object, () => new Set()).add(value);
    }
    stop = () => set(null);
    Object.defineProperty(state, 'A', { get: () => null, set });
  }
  return { update, remove: () => stop?.() };
}

function currentFiber(react: unknown): unknown {
  const state = stateOf(react);
  const all = [read(state, 'A'), ...(dispatchers.get(state as object) ?? [])];
  return all.map((each) => orUndefined(() => (each as { getOwner(): unknown }).getOwner())).find(Boolean);
}

function propsOf(fiber: unknown): unknown[] {
  return Object.values(read(fiber, 'memoizedProps') ?? {}).filter((value) => typeof value === 'function');
}

/** What React is working on. */
export interface Work {
  /** The component whose code is running. */
  current: string | undefined;
  /** Whether it is an element of the DOM, so that one of its handlers may be running. */
  isAtElement: boolean;
  owners: Owner[];
}

/** `types` has the function or class of the component, with what holds it. */
export function currentWork(react: unknown): Work & { types: unknown[] } {
  const fiber = currentFiber(react);
  const holders = holdersOf(fiber);
  return {
    current: nameOf(fiber),
    isAtElement: typeof read(fiber, 'type') === 'string',
    owners: ownersOf(fiber),
    types: holders.some((holder) => typeof holder === 'function') ? holders.filter(Boolean) : [],
  };
}

/** The makers of an element, of that maker's own element, and so on outward. */
function ownersOf(element: unknown): Owner[] {
  const owners: Owner[] = [];
  let fiber = element;
  const handlers = propsOf(fiber);
  while (fiber && owners.length < MOST_OWNERS) {
    const made = read(fiber, '_debugStack');
    fiber = read(fiber, '_debugOwner');
    owners.push({
      name: nameOf(fiber),
      handsOn: propsOf(fiber).some((each) => handlers.includes(each)),
      stack: inV8Form(String(read(made, 'stack') ?? made))
        .split('\n', MOST_LINES)
        .join('\n'),
    });
  }
  return owners;
}

function holdersOf(fiber: unknown): unknown[] {
  const type = read(fiber, 'type');
  return [read(fiber, 'elementType'), type, read(type, 'render')];
}

/** `memo` and `forwardRef` may bear the `displayName` of the function that they hold. */
function nameOf(fiber: unknown): string | undefined {
  const names = ['displayName', 'name'].flatMap((key) => holdersOf(fiber).map((holder) => read(holder, key)));
  return names.find((name): name is string => typeof name === 'string' && name !== '');
}
