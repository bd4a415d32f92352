import { OF_FAULTS } from '../../src/fault/types.js';
import { state } from '../../src/owners/state.js';
import { isObject, orUndefined, read } from '../../src/values/values.js';

// A failed matcher leaves its values on its error. Jest copies them when the file has ended, where a log can no longer
// be read, and sends them to its main process, which a fault's raw arguments may not survive.

/** Puts the plain form of a log or a fault in its place, among the values of a failed matcher. */
export function detachLogs(error: unknown): void {
  for (const holder of state.logLoaded ? [error, read(error, 'matcherResult')] : []) {
    for (const key of ['actual', 'expected']) {
      const value = read(holder, key);
      if (holdsFaults(value))
        Reflect.set(
          holder as object,
          key,
          orUndefined(() => JSON.parse(JSON.stringify(value))),
        );
    }
  }
}

/** It looks where Jest's copy does, and calls no getter. */
function holdsFaults(value: unknown): boolean {
  const seen = new Set([value]);
  for (const each of seen) {
    if (!isObject(each) || ArrayBuffer.isView(each)) continue;
    if (orUndefined(() => OF_FAULTS in each)) return true;
    const fields = Object.values(orUndefined(() => Object.getOwnPropertyDescriptors(each)) ?? {});
    for (const field of fields) seen.add(field.value);
  }
  return false;
}
