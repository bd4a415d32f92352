import { shared } from '../../platform/shared.js';
import { captureTrace } from '../../stacks/trace.js';
import { isObject, read } from '../../values/values.js';
import { hearOfInstances, type Instance } from './internals.js';

// Vue's warning of an unhandled error lacks that error, which only the `errorCaptured` hooks of a component's ancestors
// get. So each root shows `handleError`, and nobody else, one more ancestor. Should that stop working, the warning is
// claimed by fewer assertions, and fails a strict test.

interface Handling {
  error?: unknown;
  instance?: Instance | undefined;
  isWatched?: boolean;
}

export const handling = shared('vue', (): Handling & { witness: typeof witness } => ({ witness }));

async function note(error: unknown, proxy: unknown): Promise<void> {
  Object.assign(handling, { error, instance: read(proxy, '$') });
  await undefined;
  Object.assign(handling, { error: undefined, instance: undefined });
}

const WITNESS = {
  parent: null,
  scope: { active: true },
  ec: [(error: unknown, proxy: unknown) => void note(error, proxy)],
};

function witness(instance: unknown): void {
  const root = handling.isWatched && read(instance, 'root');
  if (!isObject(root) || Object.getOwnPropertyDescriptor(root, 'parent')?.value !== null) return;
  let parent: unknown = null;
  function get(): unknown {
    const caller = /^.*(?: at |@).*/m.exec(String(read(captureTrace(get, 1), 'stack')))?.[0];
    return parent ?? (caller?.includes('handleError') ? WITNESS : null);
  }
  Object.defineProperty(root, 'parent', { get, set: (value) => (parent = value) });
}

export function watchErrors(): () => void {
  hearOfInstances(handling.witness);
  handling.isWatched = true;
  return () => void Object.assign(handling, { isWatched: false });
}
