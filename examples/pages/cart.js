const coupon = new URLSearchParams(location.search).get('coupon');
if (/^\d+$/.test(coupon)) console.warn('numeric coupons are deprecated: %s', coupon);

document.querySelector('button').addEventListener('click', ({ target }) => {
  target.textContent = 'Paid';
  if (!coupon) Promise.reject(new Error('no coupon to redeem'));
});
