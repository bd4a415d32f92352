import { expect, test } from 'expect-faults/playwright';

test('an old coupon still works', async ({ page, faults }) => {
  await page.goto('/?coupon=1999');
  await expect(faults).toHaveDeprecation('numeric coupons are deprecated: 1999');
  await expect(() => page.getByText('Pay').click()).not.toEmitError();
});

test('a rejection that the page leaves unhandled can be asserted', async ({ page }) => {
  await page.goto('/');
  await expect(() => page.getByText('Pay').click()).toEmitError({ channel: 'rejection', message: 'no coupon' });
  await expect(page.getByRole('button')).toHaveText('Paid');
});
