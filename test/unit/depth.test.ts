import { expect, test } from 'vitest';
import { depthFor, FULL_DEPTH, forgetRepeats } from '../../src/stacks/depth';

const RUNNER = Array(20).fill('/app/node_modules/vitest/run.js');
const depthsOf = (times, message, scripts) =>
  Array.from({ length: times }, (_, index) => depthFor(`${message} ${index}`, () => scripts));

test('only a message that project code repeats gets a shorter stack', () => {
  const depths = depthsOf(300, 'own', ['/app/lib.js', '', '/app/a.test.js', ...RUNNER]);
  expect([depths[48], depths[49], depths[299]]).toEqual([FULL_DEPTH, 5, 5]);
  expect(depthsOf(1, 'another', [])).toEqual([FULL_DEPTH]);
  forgetRepeats();
  expect(depthsOf(1, 'own', [])).toEqual([FULL_DEPTH]);
});

test.each([
  ['a dependency', ['/app/node_modules/react/index.js', '/app/a.test.js']],
  ['Node', ['node:util', '/app/a.test.js']],
  ['an unknown place', []],
])('a flood from %s keeps the full depth, which its origin needs', (name, scripts) => {
  expect(new Set(depthsOf(300, name, scripts))).toEqual(new Set([FULL_DEPTH]));
});

test('the depth grows when the message comes from deeper down', () => {
  depthsOf(100, 'moving', ['/app/a.test.js']);
  expect(depthsOf(100, 'moving', Array(9).fill('/app/lib.js')).at(-1)).toBe(11);
});
