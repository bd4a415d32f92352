import type { BlindSpot, Tap } from '../owners/runner.js';
import { type Method, Patches } from '../platform/patch.js';
import { shared } from '../platform/shared.js';
import { hidingOwnFrames } from '../stacks/trace.js';
import { isObject, read } from '../values/values.js';
import { relay } from './relay.js';
import { raiseUncaught } from './uncaught.js';

type ZoneApi = { onUnhandledError: Method };

const UNSEEN: BlindSpot = {
  channels: ['rejection'],
  levels: ['fatal'],
  problem: 'zone.js was loaded while this test ran, and it keeps the rejections of its promises to itself.',
  solution: 'Load zone.js in a setup file, or at the top of the test file.',
};

const loads = shared('zone', () => ({ count: 0 }))();

/** zone.js replaces Promise, and at most logs a rejection that nobody handles. Node never hears of it. */
export function tapZone(): Tap {
  const patches = new Patches();
  const loadedZone = (): unknown =>
    read(read(globalThis, 'Zone'), '__load_patch') ? read(globalThis, 'Zone') : undefined;
  let tapped: unknown;

  const wrap = (original: Method): Method =>
    function (...args) {
      const [thrown] = args;
      const reason = isObject(thrown) && 'rejection' in thrown && 'zone' in thrown ? thrown.rejection : thrown;
      return relay(raiseUncaught('rejection', reason, { handled: true }), () =>
        hidingOwnFrames(() => original.apply(this, args)),
      );
    };

  return {
    blindSpots: () => (loadedZone() === tapped ? [] : [UNSEEN]),
    update() {
      const zone = loadedZone();
      if (zone === tapped) return;
      tapped = zone;
      const load = (_global: unknown, _zone: unknown, api: ZoneApi): void =>
        patches.wrap(api, 'onUnhandledError', wrap);
      // zone.js refuses a second patch of the same name.
      (read(zone, '__load_patch') as Method | undefined)?.call(zone, `expect-faults ${++loads.count}`, load);
    },
    remove: () => patches.restore(),
  };
}
