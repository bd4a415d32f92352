import type { Method } from '../platform/patch.js';
import { shared } from '../platform/shared.js';
import { isObject, read } from '../values/values.js';
import type { Framework, PromiseLibrary } from './types.js';

const loads = shared('zone', () => ({ count: 0 }));

/** zone.js replaces Promise, and at most logs a rejection that nobody handles. Node never hears of it. */
function promises(): PromiseLibrary | undefined {
  const identity = read(globalThis, 'Zone');
  const loadPatch = read(identity, '__load_patch') as Method | undefined;
  if (!loadPatch) return undefined;
  return {
    name: 'zone.js',
    identity,
    isOwn: (type) => String(type).includes('ZoneAwarePromise'),
    watch(patches, report) {
      const wrap = (original: Method): Method =>
        function (...args) {
          const [thrown] = args;
          const reason = isObject(thrown) && 'rejection' in thrown && 'zone' in thrown ? thrown.rejection : thrown;
          return report(reason, () => original.apply(this, args));
        };
      const load = (_global: unknown, _zone: unknown, api: object): void => patches.wrap(api, 'onUnhandledError', wrap);
      // zone.js refuses a second patch of the same name.
      loadPatch.call(identity, `expect-faults ${++loads.count}`, load);
    },
  };
}

export const zone: Framework = {
  promises,
  unpatched: (target, key) => read(target, `__zone_symbol__${key}`),
  dispatcher: 'zone.js',
};
