import { choicesFor } from '../generated/random.js';
import { PRELUDE, REACT_PRELUDE, ROUTES } from './routes.js';

/** The ways to account for a fault, around the code that raises it. `call` is that code as a function. */
const CLAIMS = {
  toHave: ({ tag, code }) => `${code} expect(faults).toHaveFault({ message: '${tag}', times: 1 });`,
  toEmit: ({ tag, call, wait }) => `${wait}expect(${call}).toEmitExactFaults(['${tag}']);`,
  allow: ({ tag, code }) => `faults.allow('${tag}'); ${code}`,
  capture: ({ call, wait }) => `${wait}capture(${call});`,
  silence: ({ tag, call, wait }) => `${wait}silence(${call}, '${tag}');`,
};

const KINDS = ['test', 'test', 'test', 'test', 'concurrent', 'beforeEach', 'afterEach', 'flaky', 'late', 'logger'];
const OUTSIDE = ['import', 'beforeAll', 'afterAll'];

/**
 * A project with planted faults. A plant has its `tag`, `route`, `file`, the `test` that raises it, and the `outcomes`
 * that its faults must have in a strict run. One that is `ofFile` fails its file and no test.
 */
export function generateProject({ runner, settings, reacts, seed, index }) {
  const { chance, pick, some } = choicesFor(seed, index);
  const config = {
    ...Object.fromEntries(Object.entries(settings).map(([key, values]) => [key, pick(values)])),
    react: pick(reacts),
    streams: chance(0.3),
    seed: index + 1,
    ...(runner === 'vitest' && { plugin: chance(0.7), workers: pick([1, 1, 2]) }),
  };
  let count = 0;

  function plant(place, fits, mayClaim = true) {
    const routes = Object.entries(ROUTES).filter(([, each]) => (each.needs?.(config) ?? true) && fits(each));
    const [route, traits] = pick(routes.flatMap((each) => Array(each[1].react ? 4 : 1).fill(each)));
    // A retry would not raise it again, so only a claim that requires nothing can take a once-only fault.
    const claims = Object.keys(CLAIMS).filter(
      (way) =>
        !(traits.once && config.retry && way.startsWith('to')) &&
        !(way === 'capture' && (traits.fatal || traits.mayBeFatal)),
    );
    // A twin is the same text again at once, which nothing claims.
    const hasTwin = mayClaim && !traits.once && chance(0.2);
    const claim = hasTwin ? 'toEmit' : mayClaim && chance(0.4) ? pick(claims) : undefined;
    const unclaimed = place.kind === 'flaky' ? 'printed' : 'failed';
    const outcomes = [
      claim ? (claim === 'silence' ? 'silenced' : 'claimed') : unclaimed,
      ...(hasTwin ? ['failed'] : []),
    ];
    return { tag: `Tag${count++}x`, route, traits, claim, hasTwin, outcomes, ...place };
  }

  function block(file, kind) {
    const isOutside = OUTSIDE.includes(kind);
    const place = {
      file,
      kind,
      ofFile: isOutside || kind === 'late',
      ...(!isOutside && { test: `${kind} ${count++}` }),
    };
    if (kind === 'logger') return { ...place, plants: [plant(place, (each) => each === ROUTES.warn)] };
    if (kind === 'late')
      return { ...place, plants: [plant(place, ({ waits, alone, fatal }) => !waits && !alone && !fatal, false)] };
    const fits = ({ waits, alone, once }) =>
      !(kind === 'import' && waits) && !(kind === 'concurrent' && alone) && (kind !== 'flaky' || once);
    return { ...place, plants: some(isOutside ? 1 : 3, () => plant(place, fits)) };
  }

  const kinds = KINDS.filter((kind) => kind !== 'flaky' || config.retry);
  const files = [0, 1, ...(chance(0.5) ? [2] : [])].map((number) => {
    const name = `f${number}`;
    const outside = OUTSIDE.filter(() => chance(0.15)).map((kind) => block(name, kind));
    return {
      name,
      path: `p${number % 2}/${name}.test.js`,
      blocks: [...outside, ...some(5, () => block(name, pick(kinds)))],
    };
  });
  const place = { file: pick(files).name, kind: 'test', test: 'one more' };
  const oneMore = { ...place, plants: [plant(place, ({ fatal }) => !fatal, false)] };
  return { config, files, oneMore };
}

/** The project once its unhandled errors are fixed, as they must be before a baseline can make it green. */
export function withoutUnhandled(files) {
  const isKept = ({ traits, outcomes }) => !(traits.fatal && outcomes.includes('failed'));
  return files.map((file) => ({
    ...file,
    blocks: file.blocks.map((each) => ({ ...each, plants: each.plants.filter(isKept) })),
  }));
}

function codeOf({ tag, traits, claim, hasTwin }, config) {
  const code = traits.code(tag, config);
  const [call, wait] = traits.waits ? [`async () => { ${code} }`, 'await '] : [`() => { ${code} }`, ''];
  // Twins come from one line, like the clicks of one handler.
  if (hasTwin) return `{ const raise = ${call}; ${CLAIMS[claim]({ tag, call: 'raise', wait })} ${wait}raise(); }`;
  return claim ? CLAIMS[claim]({ tag, code, call, wait }) : code;
}

function blockSource({ kind, test, plants }, config) {
  const code = plants.map((each) => `\n  ${codeOf(each, config)}`).join('');
  const fn = `async () => {${code}\n}`;
  if (kind === 'import') return code;
  if (OUTSIDE.includes(kind)) return `${kind}(${fn});`;
  if (kind.endsWith('Each')) return `describe('hooks', () => { ${kind}(${fn}); test('${test}', () => {}); });`;
  if (kind === 'late') return `test('${test}', () => { gate.then(() => {${code}\n}); });`;
  if (kind === 'flaky')
    return `test('${test}', async () => {${code}\n  if (firstTime('${test}')) throw new Error('flaky');\n});`;
  if (kind === 'logger') {
    return `describe('a logger', () => {
      const { warn } = console, logger = { warn() {} };
      beforeAll(() => { console.warn = (...args) => logger.warn(...args); }); afterAll(() => { console.warn = warn; });
      test('${test}', ${fn}); });`;
  }
  return `test${kind === 'concurrent' ? '.concurrent' : ''}('${test}', ${fn});`;
}

export function sourceOf({ blocks }, runner, config) {
  const plants = blocks.flatMap((each) => each.plants);
  const names = '{ capture, faults, record, silence }';
  const imports =
    runner === 'jest' ? `const ${names} = require('expect-faults');` : `import ${names} from 'expect-faults';`;
  return [
    plants.some(({ claim, traits }) => claim || traits.imports) ? imports : '',
    PRELUDE,
    plants.some(({ traits }) => traits.react) ? REACT_PRELUDE : '',
    'afterAll(async () => { openGate(); await sleep(); });',
    ...blocks.map((each) => blockSource(each, config)),
  ].join('\n');
}
