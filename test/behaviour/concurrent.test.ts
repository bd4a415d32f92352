import { faults } from 'expect-faults';
import { misuseOf, sleep } from './support';

function gate() {
  let open = () => {};
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

const [started, raised, unowned, checked] = [gate(), gate(), gate(), gate()];
// Its context is the file's, like that of a server that all tests share.
const sharedWork = unowned.opened.then(() => console.warn('whose?'));

test.concurrent('one test warns and rejects', async () => {
  await started.opened;
  console.warn('mine');
  await expect(async () => void Promise.reject(new Error('also mine'))).toEmitError('also mine');
  expect(faults).toHaveExactFaults(['mine', 'also mine']);
  raised.open();
  await checked.opened;
});

test.concurrent('the other sees none of it, and cannot tell about a fault with no owner', async () => {
  try {
    started.open();
    await expect(() => raised.opened).not.toEmitFault();
    expect(faults).not.toHaveFault();

    unowned.open();
    await sharedWork;
    await sleep(1);
    expect(faults.isEmpty).toBe(true);
    expect(misuseOf(() => expect(faults).not.toHaveWarning())).toMatch(/cannot tell.*whose\?/);
    expect(misuseOf(() => expect(faults).toHaveExactFaults([]))).toContain('cannot tell');
    expect(faults).not.toHaveWarning('something else');
  } finally {
    checked.open();
  }
});

afterAll(() => {
  expect(faults).toHaveExactFaults(['whose?']);
});
