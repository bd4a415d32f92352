import { expect, test } from 'vitest';
import { checkPlanted } from '../planted/check';
import { node, scratch } from '../support/project';

test('each planted fault fails its own test once, and a baseline admits just those', async () => {
  const { failures, plants } = await checkPlanted({ runner: 'playwright', seed: 1, count: 2, parent: scratch, node });
  expect(failures).toEqual([]);
  expect(plants).toBeGreaterThan(5);
});
