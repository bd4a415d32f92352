import { build, createServer } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { serve } from '../support/pages';
import { pageProject, spec } from '../support/playwright';
import { expectFailuresByTitle } from '../support/project';
import { UPDATE } from '../support/reporting';

const APP = {
  'web/index.html': '<script type="module" src="/src/main.ts"></script>',
  'web/src/main.ts':
    "import { price } from './cart';\ntype Unused = 1;\nprice(1999);\nfetch('/api/gone');\nObject.assign(window, { price });",
  'web/src/cart.ts': `import { old } from 'legacy';
    interface Coupon { code: number }
    export function price(code: Coupon['code']): void {
      console.warn('numeric coupons are deprecated', code);
      old();
      setTimeout(() => { throw new Error('no price'); });
    }`,
  'web/node_modules/legacy/package.json': '{ "name": "legacy", "type": "module", "main": "index.js" }',
  'web/node_modules/legacy/index.js': "export function old() {\n  console.warn('old() is slow');\n}\nwindow.old = old;",
  'a.spec.js': spec(`test('a', async ({ page }) => { await page.goto('/'); await page.waitForTimeout(300); });`),
};
const OPTIONS = "{ unclaimed: 'fail', json: 'faults.json', rules: [{ match: '/api/gone', action: 'ignore' }] }";
const quiet = (project) => ({ root: project.path('web'), configFile: false, logLevel: 'silent' });

function expectSources(project, { failure }) {
  const places = project.json('faults.json').faults.filter(({ outcome }) => outcome === 'failed');
  expect(
    places.map(({ location, from, origin }) => [
      `${location.file}:${location.line}`,
      `${from.file}:${from.line}`,
      origin,
    ]),
  ).toEqual([
    ['web/src/cart.ts:4', 'web/src/cart.ts:4', 'self'],
    ['web/node_modules/legacy/index.js:2', 'web/src/cart.ts:5', 'direct'],
    ['web/src/cart.ts:6', 'web/src/cart.ts:6', 'self'],
  ]);
  expect(failure('a')).toMatch(/> 4 \| +console\.warn\('numeric/);
  expect(failure('a')).toMatch(
    /old\(\) is slow\n +web\/src\/cart\.ts:5:\d+, raised by legacy\n +called from web\/src\/main\.ts:3/,
  );
}

test("a Vite dev server's maps lead to the source", async () => {
  const project = pageProject(APP, OPTIONS);
  const server = await createServer({
    ...quiet(project),
    cacheDir: project.path('web/node_modules/.vite'),
    optimizeDeps: { include: ['legacy'] },
    server: { host: '127.0.0.1', port: 0 },
  });
  onTestFinished(() => server.close());
  await server.listen();
  expectSources(project, await project.run({ env: { APP: server.resolvedUrls.local[0] } }));
});

test('so do those of a production build', async () => {
  const project = pageProject(APP, OPTIONS);
  await build({ ...quiet(project), build: { sourcemap: true } });
  expectSources(project, await project.run({ served: 'web/dist' }));
});

test('without a map the place is the URL, and a baseline holds on another port and after another build', async () => {
  const project = pageProject(APP, "{ baseline: 'known.json', json: 'faults.json' }");
  await build(quiet(project));
  const { server, output } = await project.run({ served: 'web/dist', env: UPDATE });
  expect(project.json('faults.json').faults[0].location.file, output).toMatch(
    new RegExp(`^${server.url}/assets/index-[\\w-]{8}\\.js$`),
  );
  expect(project.json('known.json').files['a.spec.js']).toEqual({
    '/api/gone': {
      'Failed to load resource: the server responded with a status of 404 (Not Found): /api/gone': { count: 1 },
    },
    '/assets/index-[hash].js': {
      'no price': { count: 1 },
      'numeric coupons are deprecated 1999': { count: 1 },
      'old() is slow': { count: 1 },
    },
  });
  project.write('web/src/main.ts', `${APP['web/src/main.ts']}\ndocument.title = 'new';`);
  await build(quiet(project));
  const again = await project.run({ served: 'web/dist' });
  expect([again.code, again.stderr], again.output).toEqual([0, expect.not.stringContaining('stale')]);
});

test('no server is asked but the one that a script came from', async () => {
  const project = pageProject({ 'other/x.js': '' }, "{ unclaimed: 'fail' }");
  const other = await serve(project.path('other'));
  onTestFinished(other.close);
  project.write('app/far.js', `console.warn('far');\n//# sourceMappingURL=${other.url}/far.js.map`);
  project.write('app/near.js', "console.warn('near');\n//# sourceMappingURL=near.js.map");
  project.write(
    'a.spec.js',
    spec(`test('a', async ({ page, faults }) => {
      await page.route('${other.url}/mocked.js', (route) => route.fulfill({ contentType: 'text/javascript', body: "console.warn('mocked');\\n//# sourceMappingURL=mocked.js.map" }));
      await page.goto('/');
      for (const url of ['/far.js', '/near.js', '${other.url}/mocked.js']) await page.addScriptTag({ url });
      await run(page, "console.warn('named');\\n//# sourceURL=${other.url}/x.js");
      await expect(faults).toHaveExactFaults(['far', 'near', 'mocked', 'named']);
    });`),
  );
  const result = await project.run();
  expectFailuresByTitle(result, 1);
  expect([other.asked, result.server.asked.filter((path) => path.endsWith('.map'))]).toEqual([[], ['/near.js.map']]);
});

describe('a source map that is slow, or never comes', () => {
  const code = "console.warn('an old warning');\n";
  const map = JSON.stringify({ version: 3, sources: ['src/app.js'], sourcesContent: [code], mappings: 'AAAA' });
  const files = {
    'src/app.js': code,
    'a.spec.js': spec(`
      import { createServer } from 'node:http';
      test('a', async ({ page }) => {
        const server = createServer(({ url }, response) => {
          if (url === '/bundle.js.map') setTimeout(() => response.end(${JSON.stringify(map)}), Number(process.env.DELAY)).unref();
          else if (url === '/bundle.js') response.end(${JSON.stringify(`${code}//# sourceMappingURL=bundle.js.map`)});
          else response.setHeader('content-type', 'text/html').end('<script src="/bundle.js"></script>');
        });
        await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve).unref());
        await page.goto('http://127.0.0.1:' + server.address().port);
        await page.close();
      });`),
  };
  const knownUnder = (source) =>
    JSON.stringify({ version: 1, files: { 'a.spec.js': { [source]: { 'an old warning': { count: 1 } } } } });
  const NEVER = { env: { DELAY: '1000000' }, args: ['--timeout=10000'] };

  test('is waited for', async () => {
    const options = "{ unclaimed: 'fail', rules: [{ match: { file: 'src/app.js' }, action: 'ignore' }] }";
    const { code, output } = await pageProject(files, options).run({ env: { DELAY: '6000' } });
    expect(code, output).toBe(0);
  });

  test('makes no known fault new, and the failure for a new one tells of it', async () => {
    const project = pageProject(
      { ...files, 'known.json': knownUnder('src/app.js') },
      "{ baseline: 'known.json', stale: 'fail' }",
    );
    const known = await project.run(NEVER);
    expect(known.code, known.output).toBe(0);
    project.write('known.json', knownUnder('/other.js'));
    expect((await project.run(NEVER)).failure('a')).toMatch(/The source map of \S+bundle.js did not come/);
    project.write('known.json', knownUnder('/bundle.js'));
    const mapped = await project.run({ env: { DELAY: '0' } });
    expect(mapped.code, mapped.output).toBe(0);
  });
});
