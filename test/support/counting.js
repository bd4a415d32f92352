/**
 * Source for values that count how often their code runs. `counting(kind)` makes the arguments of one console call, and
 * `reads` has the counts by kind.
 */
export const COUNTING = `
const reads = Object.create(null);
function counting(kind, name = kind) {
  const tick = (value) => { reads[name] = (reads[name] ?? 0) + 1; return value; };
  const getters = (target, ...keys) =>
    Object.defineProperties(target, Object.fromEntries(keys.map((key) => [key, { get: () => tick('got'), enumerable: true }])));
  const trapped = () => new Proxy({}, new Proxy({}, { get: (_, trap) => tick(Reflect[trap]) }));
  return {
    toString: () => ['%s', { toString: () => tick('text') }],
    valueOf: () => ['%d %i', { valueOf: () => tick(1) }, { [Symbol.toPrimitive]: () => tick(2) }],
    toJSON: () => ['%j', { toJSON: () => tick('json') }],
    inspect: () => [{ deep: { [Symbol.for('nodejs.util.inspect.custom')]: () => tick('custom') } }, new Error('beside')],
    getter: () => [getters({}, 'message', 'name', 'stack', 'total')],
    tag: () => [getters({}, Symbol.toStringTag)],
    error: () => [getters(new Error('lazy'), 'code', 'context', 'cause', 'errors')],
    context: () => [Object.assign(new Error('lazy'), { context: getters({}, 'user') })],
    causes: () => [new Error('x', { cause: trapped() }), new AggregateError([trapped()])],
    heir: () => [Object.create(trapped())],
    fn: () => [getters(() => {}, 'name')],
    proxy: () => [new Proxy({ a: 1 }, { get: (target, key) => tick(target[key]) })],
  }[kind]();
}`;

/** Only Node can tell a Proxy. */
export const TRAPPED_KINDS = ['causes', 'heir'];
export const COUNTED_KINDS = [
  'fn',
  'toString',
  'valueOf',
  'toJSON',
  'inspect',
  'getter',
  'tag',
  'error',
  'context',
  'proxy',
];
