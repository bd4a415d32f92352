import { expect, test } from 'vitest';
import { nearMiss } from '../../src/baseline/near';
import { normalized } from '../../src/same/key';

test.each([
  ['job_1 has no handler', 'job_22 has no handler', 'job_1 has another problem'],
  ['listening on port 3000', 'listening on port 41234', 'listening on socket 7'],
  ['session 9f1c2a7e-aa01 has expired', 'session 00b3d1ff-c9e2 has expired', 'token 00b3d1ff has expired'],
  [
    'at 2026-01-02T10:11:12.345Z the cache was cold',
    'at 2026-12-20T06:08:03.100Z the cache was cold',
    'the cache was hot',
  ],
  ['request 1 took 20ms, costing $5 (try 2)', 'request 7 took 133ms, costing $6 (try 1)', 'request 1 has failed'],
  [
    'cannot save { id: 1 } to the store, giving up',
    'cannot save { id: 1, name: "a/b" } to the store, giving up',
    'cannot load it',
  ],
  ['7 rows were skipped', '12 rows were skipped', '12 files were skipped'],
  ['first line\nxk3a is unknown here', 'first line\nqqzb is unknown here', 'first line'],
])('the steps for %j and %j join those two, and not %j', (message, entry, other) => {
  const steps = new Function(`return [${nearMiss(message, entry).steps}]`)();
  expect(steps).not.toEqual([]);
  expect(normalized(message, steps)).toBe(normalized(entry, steps));
  expect(normalized(other, steps)).not.toBe(normalized(entry, steps));
});

test.each([
  ['the disk is full', 'a numeric currency is going away'],
  ['old', 'new'],
  ['same', 'same'],
])('%j is no near miss of %j', (message, entry) => {
  expect(nearMiss(message, entry)).toBeUndefined();
});
