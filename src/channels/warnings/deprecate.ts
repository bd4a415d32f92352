import { currentCaller } from '../../owners/context.js';
import type { Deprecation } from '../../owners/owner.js';
import type { Tap } from '../../owners/runner.js';
import { activeFile } from '../../owners/state.js';
import { builtin, realProcess } from '../../platform/node.js';
import { isWrapper, type Method, Patches, standIn } from '../../platform/patch.js';
import { shared } from '../../platform/shared.js';
import { captureTrace, type Trace } from '../../stacks/trace.js';

// The stack of a warning from `util.deprecate` has the caller of the deprecated function, and not its author. A fault's
// origin depends on both. And Node gives that warning once in a process, which nothing resets.

const authors = shared('deprecate', () => new Map<unknown, Trace>());

/** The stack of the call of `util.deprecate` that gave this message. */
export function authorTraceOf(message: string): Trace {
  return authors.get(message);
}

const deprecations = shared('deprecated functions', () => new WeakMap<object, Deprecation>());

/** Notes a warning that Node gives for a deprecated function, which it names as the `ctor`. */
export function noteWarningFor(ctor: Method | undefined): void {
  const deprecation = ctor && deprecations.get(ctor);
  if (deprecation) isFirstInTest(deprecation);
}

/** `oncePer` may be set after a module has made its functions, so all of them tell of their calls. */
export function deprecateWrapper(original: Method): Method {
  return standIn(function wrapper(...args) {
    const [fn, message, code, ...rest] = args as [Method, string, string | undefined, ...unknown[]];
    authors.set(message, captureTrace(wrapper));
    if (typeof fn !== 'function') return original.apply(this, args);

    const deprecation: Deprecation = { message, code };
    let isCalled = false;
    function onCall(): undefined {
      if (!realProcess || realProcess.noDeprecation) return;
      // A mock hides the warning that Node has just given.
      const isHidden = !isCalled && !isWrapper(realProcess.emitWarning);
      isCalled = true;
      if (isFirstInTest(deprecation) && !isHidden && activeFile()?.options?.oncePer === 'test')
        realProcess.emitWarning(message, 'DeprecationWarning', code, deprecated);
    }
    // The engine asks for a trap at each call. It gets none, so no stack has a frame of this library.
    const inner = new Proxy(fn, Object.defineProperties({}, { apply: { get: onCall }, construct: { get: onCall } }));
    const deprecated = original.call(this, inner, message, code, ...rest) as Method;
    if (deprecated === inner) return fn;
    deprecations.set(deprecated, deprecation);
    return Object.getPrototypeOf(deprecated) === inner ? Object.setPrototypeOf(deprecated, fn) : deprecated;
  }, original);
}

/** As for Node, the functions that share a code count as one. */
function isFirstInTest(deprecation: Deprecation): boolean {
  const called = currentCaller().logOwner?.deprecations;
  const key = deprecation.code ?? deprecation;
  return called !== undefined && !called.has(key) && Boolean(called.set(key, deprecation));
}

export function tapDeprecate(): Tap {
  const patches = new Patches();
  patches.wrap(builtin('util') ?? {}, 'deprecate', deprecateWrapper);
  return { remove: () => patches.restore() };
}
