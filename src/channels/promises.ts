import type { BlindSpot, Tap } from '../owners/runner.js';
import { realClock } from '../platform/clock.js';
import { isInstance, isObject, read } from '../values/values.js';

const POLYFILL: BlindSpot = {
  channels: ['rejection'],
  levels: ['fatal'],
  failsStrict: 'PROMISE_POLYFILL',
  problem: "The global Promise is a library's, which may keep its unhandled rejections to itself.",
  solution: "Put the engine's own back: globalThis.Promise = (async () => {})().constructor.",
};

/** Only the engine's promises, and those of a subclass, report their rejections. zone.ts sees those of zone.js. */
export function tapPromises(): Tap {
  function isSeen(type: unknown): boolean {
    const prototype = read(type, 'prototype');
    if (type === realClock.Promise || !isObject(prototype)) return true;
    return isInstance(Object.create(prototype), realClock.Promise) || String(type).includes('ZoneAwarePromise');
  }
  return { blindSpots: () => (isSeen(globalThis.Promise) ? [] : [POLYFILL]), remove() {} };
}
