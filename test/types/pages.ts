import { defineConfig, mergeExpects, mergeTests, expect as plainExpect, test as plainTest } from '@playwright/test';
import type { Reporter } from '@playwright/test/reporter';
import { devices, expect, type FaultFixtures, type Locator, type PageFaultLog, test } from 'expect-faults/playwright';
import { withFaults } from 'expect-faults/playwright/config';
import FaultReporter from 'expect-faults/playwright/reporter';
import { expectTypeOf } from 'expect-type';

const config = defineConfig<FaultFixtures>({ projects: [{ use: { faultOptions: { notices: true } } }] });
expectTypeOf(withFaults(config, { unclaimed: 'fail', html: 'faults.html' })).toEqualTypeOf(config);
defineConfig({ use: { ...devices['Pixel 7'], faultOptions: { unclaimed: 'fail' } } });
// @ts-expect-error: no such option
defineConfig({ projects: [{ use: { faultOptions: { notice: true } } }] });
// @ts-expect-error: no such action
withFaults({}, { unclaimed: 'explode' });
new FaultReporter() satisfies Reporter;

test.use({ faultOptions: { rules: [{ match: 'noise', action: 'ignore' }] } });

mergeTests(plainTest, test)('a', async ({ page, context, faults }) => {
  expectTypeOf(faults).toEqualTypeOf<PageFaultLog>();
  expectTypeOf(page.getByText('Pay')).toEqualTypeOf<Locator>();
  faults.watch(context);
  expectTypeOf(expect(faults).toHaveDeprecation({ code: 'OLD', times: 1 })).toEqualTypeOf<Promise<void>>();
  expectTypeOf(expect(() => page.reload()).not.toEmitError()).toEqualTypeOf<Promise<void>>();
  expectTypeOf(expect(faults.last).toBeFault('text')).toEqualTypeOf<void>();
  await mergeExpects(plainExpect, expect).soft(faults).toHaveExactFaults(['a'], { ordered: false });
  await expect(page).toHaveTitle('Cart');
  // @ts-expect-error: a number is no pattern
  await expect(faults).toHaveWarning(1);
});
