import { expect, test } from 'vitest';
import { relative, resolve, withoutFolder } from '../../src/platform/paths';
import { parseFrames } from '../../src/stacks/frames';
import { siteOf } from '../../src/stacks/trace';

const stackOf = (...files) => files.map((file) => `    at fn (${file}:1:2)`).join('\n');
const npm = (name) => `/repo/node_modules/${name}/index.js`;
const pnpm = (name) => `/repo/node_modules/.pnpm/${name.replace('/', '+')}@1.0.0/node_modules/${name}/index.js`;
const OWN = '/repo/packages/app/src/a.ts';

test.each([
  ['project code', [OWN], 'self'],
  ['project code that a dependency calls back', [OWN, npm('a'), OWN], 'self'],
  ['another package of the workspace', ['/repo/packages/lib/index.js', OWN], 'self'],
  ['project code, through a messenger', [npm('process-warning'), OWN], 'self'],
  ['project code, through depd', ['node:events', npm('depd'), OWN], 'self'],
  ['a dependency that the project calls', [npm('a'), npm('a'), 'node:events', OWN], 'direct'],
  ['the same under pnpm', [pnpm('@s/a'), pnpm('@s/a'), OWN], 'direct'],
  ['a dependency, through a spy', [npm('jest-mock'), npm('a'), OWN], 'direct'],
  ['a dependency with no caller on the stack', [npm('a'), 'node:timers'], 'direct'],
  ['Node, called by the project', ['node:events', OWN], 'direct'],
  ['Node, called by a dependency', ['node:events', npm('a'), OWN], 'indirect'],
  ['one dependency called by another', [npm('b'), npm('a'), OWN], 'indirect'],
  ['two of one scope under pnpm', [pnpm('@s/b'), pnpm('@s/a'), OWN], 'indirect'],
  ['a nested dependency', [npm('a/node_modules/b'), npm('a'), OWN], 'indirect'],
])('the origin of %s', (_, files, origin) => {
  expect(siteOf(parseFrames(stackOf(...files), '/repo/packages/app')).origin).toBe(origin);
});

test('a project that itself lies under node_modules is still the project', () => {
  expect(parseFrames(stackOf('/x/node_modules/app/a.ts'), '/x/node_modules/app')[0].kind).toBe('project');
});

test.each([
  ['    at /a/b (copy)/c.ts:3:4', '/a/b (copy)/c.ts'],
  ['    at async load (/app/(group)/c.ts:3:4)', '/app/(group)/c.ts'],
  ['    at fn (file:///a/b%20c.js?v=1:3:4)', '/a/b c.js'],
  ['    at fn (c:\\a\\b.js:3:4)', 'C:/a/b.js'],
  ['    at file:///C:/a/b.js:3:4', 'C:/a/b.js'],
  ['fn@file:///a/b.js:3:4', '/a/b.js'],
])('the frame %s', (line, file) => {
  expect(parseFrames(line)).toMatchObject([{ file, line: 3, column: 4 }]);
});

test('paths work alike for Windows', () => {
  expect(relative('C:\\repo\\a', 'c:\\repo\\b\\c.ts')).toBe('../b/c.ts');
  expect(resolve('C:/repo/a', '..\\b.json')).toBe('C:/repo/b.json');
  expect(withoutFolder('see C:\\repo\\src\\a.ts, not C:\\repository\\a.ts', 'C:/repo')).toBe(
    'see src/a.ts, not C:\\repository\\a.ts',
  );
});
