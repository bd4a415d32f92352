import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createProject } from '../support/project';
import { cli, unwrapped } from '../support/reporting';

const stored = (name) => readFileSync(new URL(`../formats/${name}`, import.meta.url), 'utf8');
const RELEASED = stored('report-1.json');
const changed = (change) => JSON.stringify({ ...JSON.parse(RELEASED), ...change });

test.each([
  ['as written', RELEASED],
  ['as UTF-16', Buffer.from(`\ufeff${RELEASED}`, 'utf16le')],
])('a report of version 1 opens whole, %s', async (_, content) => {
  const { root, read } = createProject('jest', { 'in.json': content });
  const { code, output } = await cli(root, ['merge', 'in.json', '--json', 'out.json', '--html', 'out.html']);
  expect([code, output]).toEqual([0, expect.stringContaining('2 unclaimed faults: 1 failed, 1 printed')]);
  expect(JSON.parse(read('out.json'))).toEqual({ ...JSON.parse(RELEASED), root });
  expect(read('out.html')).toContain('connection refused');
});

test('--root says where the paths of the reports start', async () => {
  const { root, read } = createProject('jest', { 'in.json': RELEASED });
  await cli(root, ['merge', 'in.json', '--root', 'app', '--baseline', 'new.json']);
  expect(Object.keys(JSON.parse(read('new.json')).files)).toEqual(['app/cart.test.ts']);
});

test.each([
  [[], 'Usage: expect-faults merge'],
  [['join'], 'There is no command "join"'],
  [['merge'], 'There are no reports to join'],
  [['merge', '--htlm', 'a'], "Unknown option '--htlm'"],
  [['--version'], "Unknown option '--version'. Solution: See expect-faults --help."],
  [['merge', 'good.json', 'absent.json'], 'absent.json Problem: There is no such file'],
  [['merge', 'baseline.json'], 'baseline.json Problem: It is a baseline, not a report'],
  [['merge', 'newer.json'], 'newer.json Problem: It has format version 2'],
  [['merge', 'cut.json'], 'cut.json Problem: It is not valid JSON'],
  [['merge', 'odd.json'], 'odd.json Problem: faults[0].stack is undefined'],
  [['merge', '--html', 'good.json', 'odd.json'], '--html would overwrite good.json'],
  [['merge', '--json', 'good.json', 'good.json'], 'both an input and the output'],
  [['merge', 'good.json', '--baseline', 'good.json'], 'could not update the baseline'],
])('expect-faults %j says what is wrong, and overwrites nothing', async (args, text) => {
  const { root, read } = createProject('jest', {
    'good.json': RELEASED,
    'baseline.json': stored('baseline-1.json'),
    'newer.json': changed({ version: 2 }),
    'cut.json': RELEASED.slice(0, 300),
    'odd.json': changed({ faults: [{ message: 'm' }] }),
  });
  const { code, output } = await cli(root, args);
  expect([code, unwrapped(output), read('good.json')]).toEqual([1, expect.stringContaining(text), RELEASED]);
});
