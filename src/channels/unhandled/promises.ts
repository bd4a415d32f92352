import { askFrameworks } from '../../frameworks/index.js';
import type { PromiseLibrary } from '../../frameworks/types.js';
import type { BlindSpot, Tap } from '../../owners/runner.js';
import { Patches } from '../../platform/patch.js';
import { hidingOwnFrames } from '../../stacks/trace.js';
import { realClock } from '../../time/clock.js';
import { isInstance, isObject, read } from '../../values/values.js';
import { relay } from '../helpers/relay.js';
import { raiseUncaught } from './uncaught.js';

const POLYFILL: BlindSpot = {
  channels: ['rejection'],
  levels: ['fatal'],
  failsStrict: 'PROMISE_POLYFILL',
  problem: "The global Promise is a library's, which may keep its unhandled rejections to itself.",
  solution: "Put the engine's own back: globalThis.Promise = (async () => {})().constructor.",
};

function loadedLate({ name }: PromiseLibrary): BlindSpot {
  return {
    channels: ['rejection'],
    levels: ['fatal'],
    problem: `${name} was loaded while this test ran, and it keeps the rejections of its promises to itself.`,
    solution: `Load ${name} in a setup file, or at the top of the test file.`,
  };
}

/** Node and a browser report only the rejections of the engine's promises. A framework may tell of those of its own. */
export function tapPromises(): Tap {
  const patches = new Patches();
  const loaded = (): PromiseLibrary | undefined => askFrameworks((framework) => framework.promises?.());
  let watched: unknown;

  return {
    blindSpots() {
      const [library, type] = [loaded(), globalThis.Promise];
      if (library && library.identity !== watched) return [loadedLate(library)];
      return reportsItself(type) || library?.isOwn(type) ? [] : [POLYFILL];
    },
    update() {
      const library = loaded();
      if (library?.identity === watched) return;
      watched = library?.identity;
      library?.watch(patches, (reason, log) => relay(raiseUncaught('rejection', reason), () => hidingOwnFrames(log)));
    },
    remove: () => patches.restore(),
  };
}

/** Whether this is the engine's Promise, of any realm, or a subclass. */
function reportsItself(type: unknown): boolean {
  const prototype = read(type, 'prototype');
  return type === realClock.Promise || !isObject(prototype) || isInstance(Object.create(prototype), realClock.Promise);
}
