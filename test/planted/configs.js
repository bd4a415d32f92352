// The runner configs that planted faults are tried under.
import { JEST_TWISTS, jestFiles } from './jest-configs.js';
import { VITEST_TWISTS, vitestFiles } from './vitest-configs.js';

/** These bear on no other setting, so they take turns. */
const IN_TURN = { environment: ['node', 'jsdom', 'happy-dom'], retry: [0, 1], shuffle: [false, true] };

function combinations(settings) {
  return Object.entries(settings).reduce(
    (configs, [key, values]) => configs.flatMap((config) => values.map((value) => ({ ...config, [key]: value }))),
    [{}],
  );
}

/**
 * Every pool with every layout and every twist that this version of the runner has. A `layout` other than `single` parts
 * the files into two projects. `only` narrows the settings that take turns.
 */
export function allConfigs(runner, version, only) {
  const [major, minor] = version.split('.').map(Number);
  const twistsIn = (twists) =>
    Object.keys(twists).filter((name) => {
      const [first, second] = twists[name].since ?? [0, 0];
      return (major - first || minor - second) >= 0;
    });
  const settings =
    runner === 'jest'
      ? {
          pool: ['band', 'processes', 'threads'],
          layout: ['single', 'inline', 'paths', 'wrapped inline', 'wrapped paths'],
          twist: twistsIn(JEST_TWISTS),
        }
      : {
          pool: ['forks', 'threads', 'vmForks', 'vmThreads'],
          isolate: [true, false],
          layout: ['single', 'inline', 'extending', 'glob', ...(major < 4 ? ['workspace'] : [])],
          twist: twistsIn(VITEST_TWISTS),
        };
  const turns = combinations({ ...IN_TURN, ...only });
  // The second term moves each twist on to other turns, also where the two lists have a common factor.
  const turnOf = (index) => turns[(index + Math.floor(index / turns.length)) % turns.length];
  return combinations(settings).map((config, index) => ({
    ...turnOf(index),
    ...config,
    ...(config.twist === 'retries of the whole file' && { retry: 1 }),
    major,
  }));
}

/**
 * The config files, and how to start the runner. `options` are those of the library. Under Vitest, `base` is the source
 * of a config that has the plugin; without it the project has a setup file.
 */
export function configFiles(runner, config, { options, base }) {
  const setup = { unclaimed: 'fail', ...options };
  return runner === 'jest' ? jestFiles(config, setup) : vitestFiles(config, setup, base);
}
