import { isMock, type Method, methodOf, unwrapped } from '../platform/patch.js';
import { orUndefined, read } from '../values/values.js';
import { isEmptyFunction } from './filters.js';

/** The mocks and empty functions that take the console's faults at present, by the name of their method. */
export function consoleMocks(): Map<string, unknown> {
  const methods = ['warn', 'error'].map((key) => [key, unwrapped(methodOf(globalThis.console ?? {}, key))] as const);
  return new Map(methods.filter(([key, fn]) => (isMock(fn) ? !callsThrough(fn, key) : isEmptyFunction(fn))));
}

/** Jest's spy has an implementation that calls the original. Vitest's has none, and bears the method's name. */
function callsThrough(mock: Method, key: string): boolean {
  if (read(mock, 'isSinonProxy')) return read(mock, 'returns') === undefined;
  const ask = (method: string): unknown => orUndefined(() => (read(mock, method) as Method).call(mock));
  const implementation = ask('getMockImplementation');
  return implementation
    ? String(implementation).includes('original.apply(this, arguments)')
    : ask('getMockName') === key;
}
