import { choicesFor } from '../generated/random.js';
import { ASSERTIONS, CONSOLE_FUNCTIONS } from './disguise.js';
import { PRELUDE, PRELUDES, ROUTES } from './routes.js';

/** The ways to account for a fault, around the code that raises it. `call` is that code as a function. */
const CLAIMS = {
  toHave: ({ tag, code }) => `${code} expect(faults).toHaveFault({ message: '${tag}', times: 1 });`,
  toEmit: ({ tag, call, wait }) => `${wait}expect(${call}).toEmitExactFaults(['${tag}']);`,
  allow: ({ tag, code }) => `faults.allow('${tag}'); ${code}`,
  capture: ({ call, wait }) => `${wait}capture(${call});`,
  silence: ({ tag, call, wait }) => `${wait}silence(${call}, '${tag}');`,
};

const KINDS = [
  'test',
  'test',
  'test',
  'test',
  'concurrent',
  'beforeEach',
  'afterEach',
  'flaky',
  'late',
  'function',
  'function',
];
const OUTSIDE = ['import', 'beforeAll', 'afterAll'];

/**
 * A project with planted faults. A plant has its `tag`, `route`, `file`, the `test` that raises it, and the `outcomes`
 * that its faults must have in a strict run. One that is `ofFile` fails its file and no test.
 */
export function generateProject({ runner, configs, reacts, has, seed, index }) {
  const { chance, pick, some } = choicesFor(seed, index);
  const config = {
    ...pick(configs),
    react: pick(reacts),
    has,
    streams: chance(0.3),
    seed: index + 1,
    ...(runner === 'vitest' && { plugin: chance(0.7), workers: pick([1, 1, 2]) }),
  };
  const disguise = { coverage: has.coverage && chance(0.5), target: pick([undefined, 'es5', 'es2015']) };
  let count = 0;

  function plant(place, fits, mayClaim = true) {
    const routes = Object.entries(ROUTES).filter(([, each]) => (each.needs?.(config) ?? true) && fits(each));
    const [route, traits] = pick(routes.flatMap((each) => Array(each[1].prelude ? 4 : 1).fill(each)));
    const tag = `Tag${count++}x`;
    if (traits.asserts)
      return { tag, route, traits, assertion: pick(Object.keys(ASSERTIONS)), outcomes: ['claimed'], ...place };
    // A retry would not raise it again, so only a claim that requires nothing can take a once-only fault.
    const claims = Object.keys(CLAIMS).filter(
      (way) =>
        !(traits.once && config.retry && way.startsWith('to')) &&
        !(way === 'capture' && (traits.fatal || traits.mayBeFatal)),
    );
    // A twin is the same text again at once, which nothing claims.
    const hasTwin = mayClaim && !traits.once && chance(0.2);
    const claim = hasTwin ? 'toEmit' : mayClaim && chance(0.4) ? pick(claims) : undefined;
    const unclaimed = place.kind === 'flaky' ? 'printed' : place.isKept ? 'ignored' : 'failed';
    const outcomes = [
      claim ? (claim === 'silence' ? 'silenced' : 'claimed') : unclaimed,
      ...(hasTwin ? [unclaimed] : []),
    ];
    return { tag, route, traits, claim, hasTwin, outcomes, ...place };
  }

  function block(file, kind) {
    const isOutside = OUTSIDE.includes(kind);
    const place = {
      file,
      kind,
      ofFile: isOutside || kind === 'late',
      ...(!isOutside && { test: `${kind} ${count++}` }),
    };
    if (kind === 'function') {
      const name = pick(Object.keys(CONSOLE_FUNCTIONS));
      const own = {
        ...place,
        name,
        isKept: CONSOLE_FUNCTIONS[name].kept,
        span: pick(['All', 'Each']),
        isCopy: chance(0.3),
      };
      return { ...own, plants: [plant(own, (each) => each === ROUTES.warn)] };
    }
    if (kind === 'late')
      return { ...place, plants: [plant(place, ({ waits, alone, fatal }) => !waits && !alone && !fatal, false)] };
    const fits = ({ waits, alone, once, asserts }) =>
      !(kind === 'import' && waits) &&
      !(isOutside && asserts) &&
      !(kind === 'concurrent' && alone) &&
      (kind !== 'flaky' || once);
    return { ...place, plants: some(isOutside ? 1 : 3, () => plant(place, fits)) };
  }

  const kinds = KINDS.filter((kind) => kind !== 'flaky' || config.retry);
  const files = [0, 1, ...(chance(0.5) ? [2] : [])].map((number) => {
    const name = `f${number}`;
    const outside = OUTSIDE.filter(() => chance(0.15)).map((kind) => block(name, kind));
    // Before 30.1 Jest runs concurrent tests beside all others, and so under their console functions.
    const absent = pick(['concurrent', 'function']);
    const own = kinds.filter((kind) => kind !== absent);
    return {
      name,
      path: `p${number % 2}/${name}.test.js`,
      blocks: [
        ...outside,
        ...some(5, () => block(name, pick(own))),
        ...(chance(0.25) ? [block(name, 'conditional')] : []),
      ],
    };
  });
  const place = { file: pick(files).name, kind: 'test', test: 'one more' };
  const oneMore = { ...place, plants: [plant(place, ({ fatal, asserts }) => !fatal && !asserts, false)] };
  return { config, disguise, files, oneMore };
}

/** The project once its unhandled errors are fixed, as they must be before a baseline can make it green. */
export function withoutUnhandled(files) {
  const isKept = ({ traits, outcomes }) => !(traits.fatal && outcomes.includes('failed'));
  return files.map((file) => ({
    ...file,
    blocks: file.blocks.map((each) => ({ ...each, plants: each.plants.filter(isKept) })),
  }));
}

/** The blocks with their titles in another spelling. */
export function retitled(block, title) {
  if (!block.test) return block;
  const test = title(block.test);
  return { ...block, test, plants: block.plants.map((each) => (each.test ? { ...each, test } : each)) };
}

function codeOf({ tag, traits, claim, hasTwin, assertion }, config, spelling) {
  const code = traits.code(tag, config, assertion && spelling.assertion(assertion));
  const [call, wait] = traits.waits ? [`async () => { ${code} }`, 'await '] : [`() => { ${code} }`, ''];
  // Twins come from one line, like the clicks of one handler.
  if (hasTwin) return `{ const raise = ${call}; ${CLAIMS[claim]({ tag, call: 'raise', wait })} ${wait}raise(); }`;
  return claim ? CLAIMS[claim]({ tag, code, call, wait }) : code;
}

function blockSource({ kind, test, plants, name, span, isCopy }, config, spelling) {
  const code = plants.map((each) => `\n  ${codeOf(each, config, spelling)}`).join('');
  const fn = `async () => {${code}\n}`;
  const testOf = (body, word = 'test') => spelling.test(word, test, body);
  if (kind === 'import') return code;
  if (OUTSIDE.includes(kind)) return `${kind}(${fn});`;
  if (kind.endsWith('Each')) return `describe('hooks', () => { ${kind}(${fn}); ${testOf('() => {}')} });`;
  if (kind === 'late') return testOf(`() => { gate.then(() => {${code}\n}); }`);
  if (kind === 'flaky')
    return testOf(`async () => {${code}\n  if (firstTime(${JSON.stringify(test)})) throw new Error('flaky');\n}`);
  if (kind === 'conditional') return spelling.conditional(test, fn);
  if (kind === 'function') {
    return `describe('a console function', () => {
      let target, warn;
      before${span}(() => {
        target = console; warn = console.warn;
        ${isCopy ? 'globalThis.console = { ...console };' : ''} console.warn = ${spelling.consoleFunction(name)}(warn);
      });
      after${span}(() => { globalThis.console = target; console.warn = warn; });
      ${testOf(fn)} });`;
  }
  return testOf(fn, kind === 'concurrent' ? 'test.concurrent' : 'test');
}

export function sourceOf({ blocks }, runner, config, spelling) {
  const plants = blocks.flatMap((each) => each.plants);
  const names = '{ capture, faults, record, silence }';
  const imports =
    runner === 'jest' ? `const ${names} = require('expect-faults');` : `import ${names} from 'expect-faults';`;
  const lines = [
    plants.some(({ claim, traits }) => claim || traits.imports) ? imports : '',
    PRELUDE,
    ...new Set(plants.map(({ traits }) => PRELUDES[traits.prelude] ?? '')),
    'afterAll(async () => { openGate(); await sleep(); });',
    ...blocks.map((each) => blockSource(each, config, spelling)),
  ];
  return spelling.file(lines.join('\n'));
}
