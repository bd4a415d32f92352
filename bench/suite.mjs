// A suite as projects have them: small TypeScript files that import the project's code and a package, and old warnings.
import { createProject } from './project.mjs';
import { interleave, numbers, ratio, suiteRows } from './sample.mjs';

const [FILES, TESTS] = [100, 5];

const SHARED = {
  'babel.config.json': JSON.stringify({
    presets: ['@babel/preset-typescript'],
    plugins: ['@babel/plugin-transform-modules-commonjs'],
  }),
  'src/money.ts': `export interface Money { cents: number; currency: string }
    export const money = (cents: number, currency = 'EUR'): Money => ({ cents, currency });
    export const add = (a: Money, b: Money): Money => money(a.cents + b.cents, a.currency);`,
  'src/parse.ts': `import { err, ok, type Result } from 'neverthrow';
    import { type Money, money } from './money';
    export const parse = (text: string): Result<Money, string> =>
      /^\\d+$/.test(text) ? ok(money(Number(text))) : err('not a number');`,
};

/** One module in five warns, with another message in each test. */
const moduleAt = (file) => `import { add, type Money, money } from './money';
  import { parse } from './parse';
  export async function total(texts: string[], option: string): Promise<Money> {
    ${file % 5 === 0 ? "console.warn('[old] the option ' + option + ' will go');" : ''}
    return texts.map((text) => parse(text).unwrapOr(money(0))).reduce(add, money(${file}));
  }`;
const testsAt = (file) => `import { money } from '../src/money';
  import { total } from '../src/total${file}';
  describe('total', () => { ${numbers(TESTS)
    .map(
      (index) => `test('adds ${index}', async () => {
        expect(await total(['${index}', 'none', '1'], '${'abcde'[index]}')).toEqual(money(${file + index + 1}));
      });`,
    )
    .join('\n')} });`;
const files = {
  ...SHARED,
  ...Object.fromEntries(numbers(FILES).map((file) => [`src/total${file}.ts`, moduleAt(file)])),
  ...Object.fromEntries(numbers(FILES).map((file) => [`test/total${file}.test.ts`, testsAt(file)])),
};

const OPTIONS = {
  peer: "{ silenceMessage: (text) => text.startsWith('[old]') }",
  plugin: "{ baseline: 'faults.baseline.json' }",
};

function timerOf(runner, setup, more) {
  const run = createProject(runner, setup, files, { options: OPTIONS[setup], ...more });
  if (setup === 'plugin') run({ env: { EXPECT_FAULTS_BASELINE: 'update' } });
  return () => run().seconds;
}

export const title = `A small suite: ${FILES} files of ${TESTS} tests, with a baseline`;

export function measure(runner, rounds, beside, config) {
  const samples = interleave(
    {
      ...Object.fromEntries(['bare', 'peer', 'plugin'].map((setup) => [setup, timerOf(runner, setup, { config })])),
      ...(beside && { earlier: timerOf(runner, 'plugin', { config, earlier: true }) }),
    },
    rounds,
  );
  return {
    ...suiteRows(samples, FILES),
    ...(beside && { [`strict mode, ratio to ${beside}`]: ratio(samples.plugin, samples.earlier, 3) }),
  };
}

export const unisolated = {
  title: 'The small suite without isolation',
  runners: ['vitest'],
  measure: (runner, rounds, beside) => measure(runner, rounds, beside, { isolate: false }),
};
