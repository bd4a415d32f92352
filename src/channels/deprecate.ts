import type { Tap } from '../owners/runner.js';
import { builtin } from '../platform/node.js';
import { type Method, Patches, standIn } from '../platform/patch.js';
import { shared } from '../platform/shared.js';
import { captureTrace, type Trace } from '../stacks/trace.js';

// The stack of a warning from `util.deprecate` has the caller of the deprecated function, and not its author. A fault's
// origin depends on both.

const authors = shared('deprecate', () => new Map<unknown, Trace>());

/** The stack of the call of `util.deprecate` that gave this message. */
export function authorTraceOf(message: string): Trace {
  return authors.get(message);
}

export function deprecateWrapper(original: Method): Method {
  return standIn(function wrapper(...args) {
    authors.set(args[1], captureTrace(wrapper));
    return original.apply(this, args);
  }, original);
}

export function tapDeprecate(): Tap {
  const patches = new Patches();
  patches.wrap(builtin('util') ?? {}, 'deprecate', deprecateWrapper);
  return { remove: () => patches.restore() };
}
