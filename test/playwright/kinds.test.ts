import { expect, test } from 'vitest';
import { pageProject, spec } from '../support/playwright';
import { expectFailuresByTitle } from '../support/project';
import { UPDATE } from '../support/reporting';

const STRICT = "{ unclaimed: 'fail', json: 'faults.json' }";

test('a thrown or rejected object has its content', async () => {
  const source = spec(`
    test.beforeEach(({ page }) => page.goto('/'));
    test('fails: plain', ({ page }) => run(page, "Promise.reject({ status: 403, message: 'no access' })"));
    for (const [code, message] of [
      ["throw { code: 7, gone: null }", '{ code: 7, gone: null }'],
      ["Promise.reject({ error: { reasons: ['late'] } })", "{ error: { reasons: [ 'late' ] } }"],
      ["Promise.reject({ a: 1, b: 2, c: 3, d: 4, e: 5, message: 'sixth' })", "{ a: 1, b: 2, c: 3, d: 4, e: 5, message: 'sixth' }"],
      ["Promise.reject(new (class Refusal { why = 'no' })())", "Refusal { why: 'no' }"],
      ["Promise.reject({ why: new TypeError('no'), at: document.body, retry() {}, a: { b: { c: { d: 1 } } } })", "{ why: 'TypeError: no', at: HTMLBodyElement {}, retry: [Function: (anonymous)], a: { b: { c: [Object] } } }"],
      ["Promise.reject({ inner: new Proxy({}, { ownKeys() { console.warn('a trap ran'); return []; } }) })", '{ inner: [Proxy(Object)] }'],
      ["Promise.reject([1, { a: 2 }])", '[ 1, { a: 2 } ]'],
      ["Promise.reject({ get secret() { console.warn('a getter ran'); }, inner: {} })", '{ inner: {} }'],
      ["new Worker(URL.createObjectURL(new Blob(['Promise.reject({ status: 500 })'])))", '{ status: 500 }'],
    ]) test(code, async ({ page, faults }) => {
      await run(page, code);
      await expect(faults).toHaveError();
      expect(faults.messages).toEqual([message]);
    });
    test('is matched by its message and its fields', async ({ page, faults }) => {
      await run(page, "Promise.reject({ status: 403, code: 'DENIED', message: 'no access' })");
      await expect(faults).toHaveError({ message: /^no access$/, code: 'DENIED', fields: { status: 403 } });
    });`);
  const result = await pageProject({ 'a.spec.js': source }, STRICT).run();
  expectFailuresByTitle(result, 11);
  expect(result.failure('fails: plain')).toContain("fatal (rejection): { status: 403, message: 'no access' }");
});

test("an object's entry admits no other, and one that has only its class admits it until an update", async () => {
  const source = spec(
    `test('a', ({ page }) => run(page, 'Promise.reject({ error: { status: ' + process.env.STATUS + ' } })'));`,
  );
  const known = JSON.stringify({ version: 1, files: { 'a.spec.js': { '(unknown)': { Object: { count: 1 } } } } });
  const project = pageProject({ 'a.spec.js': source, 'known.json': known }, "{ baseline: 'known.json' }");
  const codeWith = async (STATUS, more) => (await project.run({ env: { STATUS, ...more } })).code;
  expect([await codeWith('401'), await codeWith('401', UPDATE), await codeWith('500')]).toEqual([0, 0, 1]);
  expect(project.json('known.json').files['a.spec.js']).toEqual({
    '(unknown)': { '{ error: { status: 401 } }': { count: 1 } },
  });

  // While a navigation is pending, the page tells no more than the first level.
  const leaving = spec(`test('a', async ({ page, faults }) => {
    await page.goto('/');
    await page.route('**/never', () => {});
    const code = "location = '/never'; setTimeout(() => Promise.reject({ error: { status: 401 } }), 500); 0";
    await Promise.all([page.waitForRequest('**/never'), page.waitForEvent('pageerror'), page.evaluate(code)]);
  });`);
  project.write('a.spec.js', leaving);
  expect(await codeWith('')).toBe(0);
});

test('an object that was read in part is admitted only by an entry that agrees with that part', async () => {
  const long = "'x'.repeat(1200)";
  const objects = {
    same: ["{ code: 5, error: { status: 401 }, why: 'no' }"],
    'with odd values': ["{ a: NaN, b: 1n, c: new Error('x\\ny'), d: new Date(0), e: [1], f: 'sixth' }"],
    'with a long text': [`{ code: 5, text: ${long}, after: 1 }`],
    'fails: another value': ['{ code: 50, error: {} }', '{ code: 5, error: {} }'],
    'fails: another value after a gap': ["{ error: {}, why: 'no' }", "{ error: {}, why: 'gone' }"],
    'fails: other fields': ['{ status: 500, error: { a: 1 } }', '{ reason: { a: 1 } }'],
    'fails: another long text': [`{ code: 5, text: ${long} }`, `{ code: 6, text: ${long} }`],
  };
  const files = Object.entries(objects).map(([title, [known, now = known]], index) => [
    `${index}.spec.js`,
    spec(`test('${title}', async ({ page, faults }) => {
      await page.goto('/');
      if (process.env.EXPECT_FAULTS_BASELINE) return run(page, ${JSON.stringify(`Promise.reject(${known})`)});
      await page.route('**/never', () => {});
      const code = ${JSON.stringify(`location = '/never'; setTimeout(() => Promise.reject(${now}), 500); 0`)};
      await Promise.all([page.waitForRequest('**/never'), page.waitForEvent('pageerror'), page.evaluate(code)]);
    });`),
  ]);
  const project = pageProject(Object.fromEntries(files), "{ baseline: 'known.json' }");
  expect((await project.run({ env: UPDATE })).code).toBe(0);
  const result = await project.run();
  expectFailuresByTitle(result, 7);
  expect(result.failure('fails: other fields')).toContain('The page did not give all of this object.');
});

test("a worker's failed load is a fault, and a page's is still one", async () => {
  const files = {
    'app/fetching.js': "fetch('/gone').then(() => postMessage(0));",
    'app/refused.js': "fetch('/refused').catch(() => postMessage(0));",
    'app/socket.js': "new WebSocket('ws://' + location.host + '/socket').onerror = () => postMessage(0);",
    'app/aborting.js':
      "const stop = new AbortController(); fetch('/never', stop).catch(() => postMessage(0)); setTimeout(() => stop.abort(), 100);",
    'a.spec.js': spec(`
      const start = (page, url) => page.evaluate((url) => new Promise((done) => { const end = () => done(); Object.assign(new Worker(url), { onmessage: end, onerror: end }); }), url);
      test.beforeEach(({ page }) => page.goto('/'));
      test('fails: unclaimed', ({ page }) => start(page, '/fetching.js'));
      test('both, once each', async ({ page, faults, baseURL }) => {
        await start(page, '/fetching.js');
        await page.evaluate(() => Promise.all(['/gone', '/other'].map((url) => fetch(url))).then(() => {}));
        const failed = (path) => 'Failed to load resource: the server responded with a status of 404 (Not Found): ' + baseURL + path;
        await expect(faults).toHaveExactFaults(['/gone', '/gone', '/other'].map(failed), { ordered: false });
      });
      test('its own script', async ({ page, faults }) => {
        await start(page, '/missing.js');
        await expect(faults).toHaveExactFaults([/404.*missing.js$/]);
      });
      test('without a response', async ({ page, faults }) => {
        await page.route('**/refused', (route) => route.abort('connectionrefused'));
        await start(page, '/refused.js');
        await start(page, '/socket.js');
        await expect(faults).toHaveExactFaults([/ERR_CONNECTION_REFUSED.*refused$/, /^WebSocket connection/], { ordered: false });
      });
      test('not one that it gives up', async ({ page }) => {
        await page.route('**/never', () => {});
        await start(page, '/aborting.js');
      });`),
  };
  expectFailuresByTitle(await pageProject(files, STRICT).run(), 5);
});

test('a crash is a fault', async () => {
  const source = spec(`
    async function crash(page) {
      await page.goto('/');
      await run(page, "console.warn('before')");
      const crashed = page.waitForEvent('crash');
      page.goto('chrome://crash').catch(() => {});
      await crashed;
    }
    test('fails: unclaimed', ({ page, faults }) => { faults.allow('before'); return crash(page); });
    test('asserted', async ({ page, faults }) => {
      await crash(page);
      await expect(faults).toHaveExactFaults(['before', { code: 'PAGE_CRASHED', level: 'fatal' }]);
    });`);
  const result = await pageProject({ 'a.spec.js': source }, STRICT).run();
  expectFailuresByTitle(result, 2);
  expect(result.failure('fails: unclaimed')).toContain('The page has crashed.');
});

test("the browser's deprecations and unlogged violations are listed, and count only on request", async () => {
  const source = spec(`
    async function open(page, headers, script) {
      await page.route('**/own', (route) => route.fulfill({ headers, contentType: 'text/html', body: '<script src=/own.js></script>' }));
      await page.route('**/own.js', (route) => route.fulfill({ contentType: 'text/javascript', body: script }));
      await page.goto('/own');
    }
    const EVAL = "try { eval('1'); } catch {}";
    const cases = {
      deprecation: [{}, "const request = new XMLHttpRequest();\\nrequest.open('GET', '/', false);", { deprecation: true, code: 'BROWSER_DEPRECATION', file: 'own.js' }],
      'report-only': [{ 'content-security-policy-report-only': "script-src 'self'; report-to none" }, EVAL, { level: 'warning', code: 'CSP_VIOLATION' }],
      'caught eval': [{ 'content-security-policy': "script-src 'self'" }, EVAL, { level: 'error', message: /violates script-src .*: eval$/ }],
    };
    for (const [name, [headers, script, pattern]] of Object.entries(cases)) {
      test(name, async ({ page, faults }) => { await open(page, headers, script); await expect(faults).not.toHaveFault(); });
      test.describe(() => {
        test.use({ faultOptions: { browserIssues: true } });
        test(name + ', asked for', async ({ page, faults }) => { await open(page, headers, script); await expect(faults).toHaveExactFaults([pattern]); });
      });
    }
    test.describe(() => {
      test.use({ faultOptions: { browserIssues: true } });
      test('fails: unclaimed', ({ page }) => open(page, ...cases.deprecation));
      test('what is logged counts once', async ({ page, faults }) => {
        await open(page, { 'content-security-policy': "script-src 'none'" }, '');
        await expect(faults).toHaveExactFaults([/Content Security Policy/]);
      });
    });`);
  const project = pageProject({ 'a.spec.js': source }, STRICT);
  expectFailuresByTitle(await project.run(), 8);
  const ignored = project.json('faults.json').faults.filter(({ outcome }) => outcome === 'ignored');
  expect(ignored.map(({ test, code }) => `${test}: ${code}`)).toEqual([
    'deprecation: BROWSER_DEPRECATION',
    'report-only: CSP_VIOLATION',
    'caught eval: CSP_VIOLATION',
  ]);
});
