import { shared } from '../../platform/shared.js';
import { captureTrace } from '../../stacks/trace.js';
import { isObject, read } from '../../values/values.js';

// All that is used of Vue's private parts. Its warning of an unhandled error lacks that error, which only the
// `errorCaptured` hooks of a component's ancestors get. So each root shows `handleError`, and nobody else, one more
// ancestor. Should that stop working, the warning is claimed by fewer assertions, and fails a strict test.

/** Each copy of Vue tells the functions in this list of the component that it is running. */
const SETTERS = '__VUE_INSTANCE_SETTERS__';

export const handling = shared('vue', (): { error?: unknown; setters?: unknown[]; isWatched?: boolean } => ({}));

async function note(error: unknown): Promise<void> {
  handling.error = error;
  await undefined;
  handling.error = undefined;
}

const WITNESS = { parent: null, scope: { active: true }, ec: [(error: unknown) => void note(error)] };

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
  if (!(SETTERS in globalThis))
    Object.defineProperty(globalThis, SETTERS, { value: [], writable: true, configurable: true });
  const setters: unknown[] = Reflect.get(globalThis, SETTERS);
  if (handling.setters !== setters) setters.push(witness);
  Object.assign(handling, { setters, isWatched: true });
  // It stays in the list: Jest warns of any use of a global's value once it has left the file.
  return () => void Object.assign(handling, { isWatched: false });
}
