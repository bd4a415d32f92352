import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { chromiumPath } from '../support/browser';
import { reportingProject } from '../support/reporting';
import { MARKUP, shopProject } from '../support/shop';

const ODD = `
  test(${JSON.stringify(MARKUP)}, () => console.warn(${JSON.stringify(MARKUP)}, 'long'.repeat(100)));
  test('many', () => { for (let i = 0; i < 120; i++) console.warn('number', i); });
  test('deep', () => require('library').outer());`;
const LIBRARY = "exports.inner = () => { console.warn('from below'); }; exports.outer = () => { exports.inner(); };";
const SPREAD = {
  'node_modules/library/index.js': "exports.old = () => { console.warn('old call'); };",
  'few.js': "module.exports = () => {\n  require('library').old();\n};",
  'many.js':
    "module.exports = () => {\n  console.error('own');\n  for (const _ of 'abc') require('library').old();\n};",
  'a.test.js': "test('few', () => { require('./few')(); });\ntest('many', () => { require('./many')(); });",
};

describe('the HTML report in Chromium', () => {
  let browser;
  let shop;
  let odd;
  let spread;
  beforeAll(async () => {
    shop = shopProject('vitest');
    const files = { 'a&b c.test.js': ODD, 'node_modules/library/index.js': LIBRARY };
    odd = reportingProject('jest', files, { setup: '{}', reporter: { html: 'faults.html' } });
    spread = reportingProject('jest', SPREAD, { setup: '{}', reporter: { html: 'faults.html' } });
    await Promise.all([shop.run(), odd.run(), spread.run()]);
    browser = await chromium.launch({ executablePath: chromiumPath(), args: ['--disable-background-networking'] });
  });
  afterAll(() => browser?.close());

  async function open(project, options) {
    const page = await browser.newPage(options);
    const events = [];
    page.on('request', (request) => events.push(request.url().split('/').at(-1)));
    page.on('pageerror', (error) => events.push(error));
    page.on('console', (message) => events.push(message.text()));
    await page.goto(pathToFileURL(project.path('faults.html')).href);
    const texts = (selector) => page.locator(selector).allTextContents();
    return { page, events, texts, headlines: () => texts('#groups .headline') };
  }

  test('it needs nothing but itself, and shows totals, groups and stale entries', async () => {
    const { events, texts } = await open(shop);
    expect(await texts('.totals div')).toEqual([
      'failed1',
      'printed1',
      'baselined7',
      'ignored1',
      'silenced1',
      'claimed1',
    ]);
    expect(await texts('#groups .times')).toEqual(['1×', '1×', '7×', '1×', '1×', '1×']);
    expect(await texts('#stale .headline')).toEqual(['no session secret']);
    expect(events).toEqual(['faults.html']);
  });

  test('search and filters narrow the list, by keyboard alone', async () => {
    const { page, headlines, texts } = await open(shop);
    await page.keyboard.press('/');
    await page.keyboard.type('cart_currency ITEMS');
    expect([await headlines(), await texts('[role=status]')]).toEqual([
      [expect.stringContaining('numeric')],
      ['7 faults in 1 group'],
    ]);
    await page.keyboard.type(' nowhere');
    expect(await texts('[role=status]')).toEqual(['No fault matches.']);
    for (const key of ['ControlOrMeta+a', 'Backspace', 'Tab', 'Space']) await page.keyboard.press(key);
    expect(await headlines()).toEqual(['Error: prices are out of date']);

    while (await page.evaluate(() => document.activeElement.tagName !== 'SUMMARY')) await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await page.locator('.group mark').waitFor();
    expect(await texts('.group mark')).toEqual([expect.stringMatching(/^10 +console\.error\(/)]);
    expect(await texts('.inner > pre')).toEqual(['Error [ECONNREFUSED]: connection refused']);
  });

  test.each([
    ['level', 'error', 1],
    ['origin', 'direct', 1],
    ['outcome', 'claimed', 1],
    ['origin', 'self', 5],
  ])('the filter %s: %s', async (name, value, length) => {
    const { page, texts } = await open(shop);
    await page.check(`[name=${name}][value=${value}]`);
    expect(await texts('.group > summary')).toEqual(
      Array(length).fill(
        expect.stringContaining({ self: 'from your code', direct: 'from a dependency' }[value] ?? value),
      ),
    );
  });

  test('messages, names and source stay text, and long arguments are shortened', async () => {
    const { page, events, texts } = await open(odd);
    await page.fill('[type=search]', 'onerror');
    await page.click('.group > summary');
    await page.locator('.long').waitFor();
    for (const selector of ['.headline', '.group .paged li'])
      expect(await texts(selector)).toEqual([expect.stringContaining(MARKUP)]);
    expect(await texts('.long')).toEqual([`${'long'.repeat(40)}…`]);
    expect([await page.locator('img').count(), await page.title(), events]).toEqual([0, 'Faults', ['faults.html']]);
  });

  test("frames in dependencies are folded away, and links open the reader's editor", async () => {
    const { page, texts } = await open(odd);
    await page.fill('[type=search]', 'below');
    await page.click('.group > summary');
    const link = page.locator('.frame.project a');
    expect(await link.getAttribute('href')).toMatch(`vscode://file${odd.root}/a%26b%20c.test.js:4:`);
    expect([await texts('.folded'), (await texts('figcaption')).length]).toEqual([['2 frames in dependencies'], 2]);
    await page.selectOption('select', 'WebStorm');
    await page.fill('[type=text]', 'C:\\app\\');
    expect(await link.getAttribute('href')).toMatch('webstorm://open?file=C%3A%2Fapp%2Fa%26b%20c.test.js&line=4');
  });

  test('by file, the one with the most faults is first, and each has only its own lines and tests', async () => {
    const { page, headlines, texts } = await open(spread);
    expect(await texts('#groups .times')).toEqual(['4×', '1×']);
    await page.check('text=group by file');
    expect(await texts('.file > summary')).toEqual(['4×many.js2 groups', '1×few.js1 group']);
    expect(await texts('[role=status]')).toEqual(['5 faults in 2 files']);
    await page.click('text=many.js');
    await page.click('.group > summary');
    await page.locator('.group mark').first().waitFor();
    expect([await headlines(), await texts('.group .paged li')]).toEqual([
      ['old call', 'own'],
      ['a.test.js › many (3×)'],
    ]);
    expect((await texts('.group mark'))[0]).toContain("of 'abc'");

    await page.check('[name=level][value=error]');
    await page.locator('.headline').waitFor();
    expect([await texts('.file > summary'), await headlines()]).toEqual([['1×many.js1 group'], ['own']]);
  });

  test('a long list comes in steps', async () => {
    const { page, headlines } = await open(odd);
    expect((await headlines()).length).toBe(100);
    await page.click('text=Show more (22 left)');
    expect((await headlines()).length).toBe(122);
  });

  test('it follows the colour scheme, and fits a narrow screen', async () => {
    const backgrounds = [];
    for (const colorScheme of ['light', 'dark']) {
      const { page } = await open(shop, { colorScheme, viewport: { width: 360, height: 700 } });
      await page.click('.group > summary');
      await page.locator('.group mark').waitFor();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
      backgrounds.push(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    }
    expect(backgrounds).toEqual(['rgb(246, 247, 249)', 'rgb(18, 22, 28)']);
  });
});
