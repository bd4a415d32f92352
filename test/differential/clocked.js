import { choicesFor } from '../generated/random.js';
import { CLOCKS, clockHooks, SLOW } from '../support/clocks.js';
import { NEEDS_NODE, PRELUDE, partsFor } from './parts.js';

/** Under such a clock a real wait may hang the bare runner too, and whether Node's warnings print is up to chance. */
const NEEDS_REAL_TIME = /sleep|settle|setTimeout|setImmediate|Promise\.reject/;

/** A test file whose hooks install a clock, and whose tests are slow enough for the runner to send its progress meanwhile. */
export function generateClocked({ runner, seed, index, calm }) {
  const { chance, pick, some } = choicesFor(seed, index);
  const name = `f${index}`;
  let count = 0;
  const id = () => `<${name}.${count++}>`;

  function part() {
    if (chance(0.3))
      return `globalThis.setTimeout(() => console.warn('${id()}'), 50); queueMicrotask(() => console.log('${id()}')); clock.run();`;
    for (;;) {
      const { code, red } = pick(partsFor(false))(id(), { runner, dom: false });
      if (!NEEDS_NODE.test(code) && !NEEDS_REAL_TIME.test(code) && !(calm && red)) return code;
    }
  }
  const test = () =>
    `test('clocked ${count++}', async () => {\n${[...some(3, part), chance(0.6) ? SLOW : ''].join('\n')}\n});`;
  const block = () =>
    `describe('block ${count++}', () => {\n${clockHooks(pick(Object.keys(CLOCKS)), pick(['Each', 'Each', 'All']))}\n${some(3, test).join('\n')}\n});`;

  const check = `test('last', () => { console.log('${id()}', [process.nextTick, queueMicrotask, Date].map((fn) => 'clock' in fn)); });`;
  return { name, guilty: [], retries: false, source: [PRELUDE, ...some(2, block), check].join('\n') };
}
