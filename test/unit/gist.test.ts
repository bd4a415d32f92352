import { describe, expect, test } from 'vitest';
import { comparable, gistOf } from '../../src/same/gist';

const gist = (message, root = '/work/app') => comparable(gistOf({ channel: 'custom', message, args: [] }, root, []));

const timers = (line, above) => `A function to advance timers was called.

  ${line - 1} | ${above}
> ${line} |   jest.runAllTimers();
    |        ^
  ${line + 1} | });`;
const prop = (name, value, trace) =>
  `[Vue warn]: Invalid prop: type check failed for prop "${name}". Expected Number with value ${value}, got String with value "${value}". \n${trace}`;
const keys = (...components) =>
  `each_key_duplicate\nKeyed each block has duplicate key \`${components.length}\` at indexes 0 and 1\nhttps://svelte.dev/e/each_key_duplicate\n\n\tin <unknown>${components.map((name) => `\n\tin ${name}.svelte`).join('')}\n`;

describe('two messages are the same', () => {
  test.each([
    ['but for a code frame', timers(2, "test('a', () => {"), timers(8, '// a comment')],
    ['but for the separators of a path', 'skipping data\\old\\x.json', 'skipping data/old/x.json'],
    ['but for those of a folder', 'no folder data\\old', 'no folder data/old'],
    [
      'but for the temporary folder',
      'cache at C:\\Users\\Ada Byron\\AppData\\Local\\Temp\\my cache\\x.json',
      'cache at /tmp/my cache/x.json',
    ],
    ['but for an address in memory', 'leaked 0x7f3a9c001230', 'leaked 0x55d1e2b4c6a0'],
    ['but for a port that the system has picked', 'refused by 127.0.0.1:41234', 'refused by 127.0.0.1:53001'],
    [
      'but for the value of a prop and the ancestors',
      prop('amount', 1, '  at <Price amount="1" > \n  at <Row id=1 >'),
      prop('amount', 2, '  at <Price amount="2" tone="red" > \n  at <Cart>'),
    ],
    [
      'but for a dump of props',
      '[Vue warn]: Set operation on key "tone" failed: target is readonly. { tone: \'red\' }',
      '[Vue warn]: Set operation on key "tone" failed: target is readonly. {\n  tone: \'red\',\n  size: undefined\n}',
    ],
    ["but for Svelte's outer components", keys('List', 'Page'), keys('List', 'Card', 'App')],
    [
      "but for an engine's stack",
      'no config\nload@http://localhost:63315/src/load.js?t=1:5:34\n@http://localhost:63315/a.test.js:3:1',
      'no config',
    ],
  ])('%s', (_, one, other) => expect(gist(one)).toBe(gist(other)));

  test('but for the folder of the project', () => {
    expect(gist('cannot read C:\\My Projects\\app\\src\\a.js', 'C:/My Projects/app')).toBe(
      gist('cannot read /work/app/src/a.js'),
    );
  });
});

describe('two messages differ', () => {
  test.each([
    ['by a prop', prop('amount', 1, '  at <Price >'), prop('count', 1, '  at <Price >')],
    ['by their own component', prop('amount', 1, '  at <Price >'), prop('amount', 1, '  at <Total >')],
    ["by Svelte's innermost component", keys('List', 'Page'), keys('Menu', 'Page')],
    ['by a file', 'skipping data\\old\\x.json', 'skipping data/old/y.json'],
    ['by a number', 'status 404', 'status 500'],
    ['by a short hexadecimal code', 'failed with 0x80070005', 'failed with 0x80070002'],
    ['by a port that somebody has chosen', 'refused by localhost:5432', 'refused by localhost:6379'],
    ['by the rows of a table', 'slow:\n1 | users', 'slow:\n1 | orders'],
    ['by an object that the project logs', "skipped { kind: 'user' }", "skipped { kind: 'order' }"],
  ])('%s', (_, one, other) => expect(gist(one)).not.toBe(gist(other)));
});
