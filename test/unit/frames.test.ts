import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { originOf } from '../../src/fault/origin';
import { relative, resolve, withoutFolder } from '../../src/platform/paths';
import { parseFrames } from '../../src/stacks/frames';
import { siteOf } from '../../src/stacks/site';

const repo = mkdtempSync(`${tmpdir()}/frames-`);
afterAll(() => rmSync(repo, { recursive: true }));
const stackOf = (...files) => files.map((file) => `    at fn (${file}:1:2)`).join('\n');
const npm = (name) => `${repo}/node_modules/${name}/index.js`;
const pnpm = (name) => `${repo}/node_modules/.pnpm/${name.replace('/', '+')}@1.0.0/node_modules/${name}/index.js`;
const OWN = `${repo}/packages/app/src/a.ts`;

for (const [index, manifest] of [
  [npm('a'), { dependencies: { b: '1', both: '1' }, peerDependencies: { peer: '1', both: '1' } }],
  [pnpm('@s/a'), { dependencies: { '@s/b': '1' } }],
]) {
  mkdirSync(dirname(index), { recursive: true });
  writeFileSync(`${dirname(index)}/package.json`, JSON.stringify(manifest));
}

test.each([
  ['project code', [OWN], 'self'],
  ['project code that a dependency calls back', [OWN, npm('a'), OWN], 'self'],
  ['another package of the workspace', [`${repo}/packages/lib/index.js`, OWN], 'self'],
  ['project code, through a messenger', [npm('process-warning'), OWN], 'self'],
  ['project code, through depd', ['node:events', npm('depd'), OWN], 'self'],
  ['a dependency that the project calls', [npm('a'), npm('a'), 'node:events', OWN], 'direct'],
  ['the same under pnpm', [pnpm('@s/a'), pnpm('@s/a'), OWN], 'direct'],
  ['a dependency, through a spy', [npm('jest-mock'), npm('a'), OWN], 'direct'],
  ['a dependency with no caller on the stack', [npm('a'), 'node:timers'], 'direct'],
  ['Node, called by the project', ['node:events', OWN], 'direct'],
  ["Node's own deprecation, called by a dependency", ['node:buffer', npm('a'), OWN], 'indirect', 'DEP0005'],
  ['util.deprecate, whose author is unknown', ['node:internal/util', npm('a'), OWN], 'direct', 'MINE'],
  ['a peer of its caller', [npm('peer'), npm('a'), OWN], 'direct'],
  ['one that is both a dependency and a peer', [npm('both'), npm('a'), OWN], 'direct'],
  ['a component that React calls', [npm('next'), npm('react-dom'), OWN], 'direct'],
  ["a dependency, past Yarn's loader", [`${repo}/.pnp.cjs`, npm('a'), OWN], 'direct'],
  ['one dependency called by another', [npm('b'), npm('a'), OWN], 'indirect'],
  ['two of one scope under pnpm', [pnpm('@s/b'), pnpm('@s/a'), OWN], 'indirect'],
  ['a nested dependency', [npm('a/node_modules/b'), npm('a'), OWN], 'indirect'],
])('the origin of %s', (_, files, origin, code = undefined) => {
  const site = siteOf(parseFrames(stackOf(...files), `${repo}/packages/app`));
  expect(originOf({ site, code, channel: 'process', deprecation: true, message: 'old', reading: {} })).toBe(origin);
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
  ['    at fn (/a/.yarn/__virtual__/b-virtual-1f/1/lib/b.js:3:4)', '/a/lib/b.js'],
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
