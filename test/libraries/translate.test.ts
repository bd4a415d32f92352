import { defineFaults } from 'expect-faults/define';
import { IntlMessageFormat } from 'intl-messageformat';

const german = { 'Cart.TooMany': '{count, plural, one {# Artikel ist} other {# Artikel sind}} zu viel für {shop}' };
const translate = (key, context) => german[key] && new IntlMessageFormat(german[key], 'de').format(context);
const Cart = defineFaults('Cart', { TooMany: '{count} too many', Empty: 'it is empty' }, { translate });

test('translate plugs in an ICU catalogue', () => {
  expect(Cart.TooMany({ count: 1, shop: 'uns' }).message).toBe('Cart.TooMany: 1 Artikel ist zu viel für uns');
  expect(Cart.TooMany({ count: 1200, shop: 'uns' }).message).toBe('Cart.TooMany: 1.200 Artikel sind zu viel für uns');
});

test('the template stands in where the catalogue has no entry, or cannot format one', () => {
  expect(Cart.Empty().message).toBe('Cart.Empty: it is empty');
  expect(Cart.TooMany({ count: 2 }).message).toBe('Cart.TooMany: 2 too many');
});
