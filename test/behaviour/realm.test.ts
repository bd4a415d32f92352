import { capture, faults } from 'expect-faults';

// In a sandbox, `instanceof` and `assert.deepStrictEqual` refuse what was made outside it.

test("a fault's arrays are of the test's realm", () => {
  console.warn('old', 1);
  expect(faults.claim().messages).toBeInstanceOf(Array);
  expect(faults.last.args).toBeInstanceOf(Array);
});

test("the library's promises are of the test's realm", async () => {
  const promises = [capture(async () => {}), faults.settled()];
  expect(promises.map((promise) => promise instanceof Promise)).toEqual([true, true]);
  await Promise.all(promises);
});
