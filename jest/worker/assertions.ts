import { noteAsserted, noteMatcher, notingThrow } from '../../src/owners/asserted.js';
import type { Tap } from '../../src/owners/runner.js';
import { state } from '../../src/owners/state.js';
import { OuterError } from '../../src/platform/node.js';
import { type Method, Patches } from '../../src/platform/patch.js';
import { callSitesAbove } from '../../src/stacks/trace.js';
import { matcherRegistry } from './circus.js';
import { jestChanged } from './tests.js';

/** Sees what reaches Jest's matchers, through any `expect`. See src/owners/asserted.ts. */
export function tapAssertions(): Tap {
  const registry = matcherRegistry();
  if (!registry) throw jestChanged('its matchers are in another place');
  const patches = new Patches();
  let stopWatching: (() => void) | undefined;

  function watchRejections(isWanted: boolean): void {
    if (isWanted) stopWatching ??= watchTypeChecks();
    else {
      stopWatching?.();
      stopWatching = undefined;
    }
  }
  return {
    update() {
      for (const name of Object.keys(registry)) patches.wrap(registry, name, (matcher) => watched(name, matcher));
      const owners = state.file ? [state.file.owner, ...state.file.running] : [];
      watchRejections(owners.some(({ thrownOn }) => thrownOn.length > 0));
    },
    remove() {
      patches.restore();
      watchRejections(false);
    },
  };
}

function watched(name: string, matcher: Method): Method {
  function watcher(this: unknown, subject: unknown, ...args: unknown[]): unknown {
    noteMatcher(name, subject, args);
    return matcher.call(this, notingThrow(name, subject), ...args);
  }
  // Jest marks its own matchers.
  return Object.setPrototypeOf(watcher, matcher);
}

/**
 * `.rejects.toThrow` goes past the registry. It begins by asking whether the reason is an error, which reads that one's
 * tag. Should that change, such a test fails on the log that it has not claimed.
 */
function watchTypeChecks(): () => void {
  function get(this: unknown): undefined {
    const isJests = (site: NodeJS.CallSite | undefined): boolean =>
      /isError$/.test(site?.getFunctionName() ?? '') && /expect-utils/.test(site?.getFileName() ?? '');
    if (callSitesAbove(get).slice(0, 2).some(isJests)) noteAsserted(this);
  }
  function set(this: object, value: unknown): void {
    Object.defineProperty(this, Symbol.toStringTag, { value, writable: true, enumerable: true, configurable: true });
  }
  const prototypes = [Error.prototype, OuterError.prototype].filter((each) => !(Symbol.toStringTag in each));
  for (const each of prototypes) Reflect.defineProperty(each, Symbol.toStringTag, { get, set, configurable: true });
  return () => {
    for (const each of prototypes) Reflect.deleteProperty(each, Symbol.toStringTag);
  };
}
