// The build makes each mention of these names, in all code that a test file loads, mean what is kept here. So a test
// that stubs one never hears from this library. Under Jest it is also faster: a sandbox's globals are slow to look up.

// biome-ignore-all lint/suspicious/noShadowRestrictedNames: they stand in for those globals
export const {
  Array,
  ArrayBuffer,
  atob,
  Boolean,
  Date,
  decodeURIComponent,
  encodeURI,
  Error,
  Function,
  Map,
  Math,
  Number,
  Promise,
  Proxy,
  Reflect,
  RegExp,
  Set,
  String,
  Symbol,
  TextDecoder,
  Uint8Array,
  URL,
  WeakMap,
  WeakSet,
} = globalThis;

// Where Vitest 3 transforms a module, it calls `Object` above that module's first line. So no variable may have that name.
const { Object: ownObject } = globalThis;

export { ownObject as Object };

/** Tests spy on these two. */
export const JSON = { parse: globalThis.JSON.parse, stringify: globalThis.JSON.stringify };
