import { sample } from './project';
import { BASELINE, reportingProject } from './reporting';

export const MARKUP = '</script><img src=x onerror="document.title=1"><!-- $& {{1}}';

const FILES = {
  'src/server.ts': `import express from 'express';

export function createApp() {
  const app = express();
  app.del('/cart', (request, response) => response.end());
  return app;
}
`,
  'src/cart.ts': `export function total(items, currency) {
  if (typeof currency === 'number') {
    process.emitWarning('a numeric currency is going away; pass its ISO code', 'DeprecationWarning', 'CART_CURRENCY');
  }
  return items.reduce((sum, item) => sum + item.price, 0);
}

export function loadPrices() {
  const cause = Object.assign(new Error('connection refused'), { code: 'ECONNREFUSED' });
  console.error(Object.assign(new Error('prices are out of date', { cause }), { context: { region: 'eu' } }));
  return [];
}
`,
  'cart.test.ts': sample(`
import { loadPrices, total } from './src/cart';
test.each([1, 2, 3, 4, 5, 6, 7])('adds up %d items', (n) => expect(total(Array(n).fill({ price: 1 }), 978)).toBe(n));
test('falls back to no prices', () => expect(loadPrices()).toEqual([]));
test('asks for an ISO code', () => expect(() => total([], 978)).toEmitDeprecation());
test('tracks a visit', () => { console.warn('analytics are off'); silence(() => console.warn('no cookie')); });`),
  'server.test.ts': `import { createApp } from './src/server';
test('has a route for the cart', () => {
  expect(createApp()).toBeDefined();
});
`,
  [BASELINE]: JSON.stringify({
    version: 1,
    files: {
      'cart.test.ts': {
        'src/cart.ts': {
          'a numeric currency is going away; pass its ISO code': { count: 7, reason: 'until the old app is gone' },
          'rounding down': { count: 2 },
        },
      },
      'server.test.ts': { 'src/server.ts': { 'no session secret': { count: 1 } } },
    },
  }),
};

/** A small suite whose faults meet every outcome. */
export function shopProject(runner, files = {}) {
  const rules = "[{ match: 'analytics', action: 'ignore' }, { match: 'app.del', action: 'print' }]";
  return reportingProject(
    runner,
    { ...FILES, ...files },
    {
      setup: `{ baseline: '${BASELINE}', rules: ${rules} }`,
      reporter: { json: 'faults.json', html: 'faults.html' },
    },
  );
}
