// Planted faults under Playwright: its configs, the routes of a page, and the run of one project.
import { writeFileSync } from 'node:fs';
import { choicesFor } from '../generated/random.js';
import { writeProject } from '../generated/run.js';
import { configSource, runPlaywright, serve } from '../support/pages.js';

const script = (code) => `await page.addScriptTag({ content: ${JSON.stringify(code)} });`;
const inDocument = (tag) => `/say.html?${tag}`;

/** Each gives code that returns once its fault has been raised. */
const ROUTES = {
  warn: (tag) => script(`console.warn('${tag}')`),
  format: (tag) => script(`console.error('%s failed: %o', '${tag}', { a: 1 })`),
  logged: (tag) => script(`console.error(new Error('${tag}'))`),
  assert: (tag) => script(`console.assert(false, '${tag}')`),
  rejection: (tag) => script(`Promise.reject(new Error('${tag}'))`),
  exception: (tag) => `await page.evaluate(() => void setTimeout(() => { throw new Error('${tag}'); }));`,
  load: (tag) => `await page.evaluate(() => fetch('/${tag}').then((answer) => answer.text()));`,
  leaving: (tag) => `await page.goto('${inDocument(tag)}'); await page.goto('/');`,
  frame: (tag) =>
    `await page.evaluate(() => new Promise((onload) => document.body.append(Object.assign(document.createElement('iframe'), { onload, src: '${inDocument(tag)}' }))));`,
  popup: (tag) =>
    `await (await Promise.all([page.waitForEvent('popup'), page.evaluate(() => void open('${inDocument(tag)}'))]))[0].waitForLoadState();`,
  worker: (tag) =>
    `await page.evaluate(() => new Promise((done) => { new Worker('/say.js?${tag}').onmessage = () => done(); }));`,
  context: (tag) => `{ const own = await browser.newPage(); await own.goto('${inDocument(tag)}'); await own.close(); }`,
};

const CLAIMS = {
  toHave: (tag, code) => `${code} await expect(faults).toHaveFault({ message: '${tag}', times: 1 });`,
  toEmit: (tag, code) => `await expect(async () => { ${code} }).toEmitExactFaults(['${tag}']);`,
  allow: (tag, code) => `faults.allow('${tag}'); ${code}`,
  capture: (tag, code) => `await capture(async () => { ${code} }, { match: '${tag}' });`,
  silence: (tag, code) => `await silence(async () => { ${code} }, '${tag}');`,
};

/** A project in the form that generate.js gives. */
export function generatePages({ seed, index }) {
  const { chance, pick, some } = choicesFor(seed, index);
  const config = { retries: pick([0, 1]), fullyParallel: chance(0.5), workers: pick([1, 2]), projects: chance(0.5) };
  let count = 0;

  function block(file, kind, test = `${kind} ${count++}`) {
    const mayClaim = kind !== 'flaky' && test !== 'one more';
    const plants = some(test === 'one more' ? 1 : 3, () => {
      const route = pick(Object.keys(ROUTES));
      const claims = Object.keys(CLAIMS).filter((way) => way !== 'capture' || !/rejection|exception/.test(route));
      const claim = mayClaim && chance(0.6) ? pick(claims) : undefined;
      const outcome = claim ? (claim === 'silence' ? 'silenced' : 'claimed') : kind === 'flaky' ? 'printed' : 'failed';
      return { tag: `Tag${count++}x`, route, traits: {}, claim, outcomes: [outcome], file, test };
    });
    return { file, kind, test, plants };
  }
  const kinds = ['test', 'test', 'beforeEach', 'afterEach', ...(config.retries ? ['flaky'] : [])];
  const files = ['f0', 'f1'].map((name, at) => ({
    name,
    path: `p${at}/${name}.test.js`,
    blocks: some(3, () => block(name, pick(kinds))),
  }));
  return { config, files, oneMore: block(pick(files).name, 'test', 'one more') };
}

function blockSource({ kind, test, plants }) {
  const code = plants.map(({ tag, route, claim }) => (CLAIMS[claim] ?? ((_, raise) => raise))(tag, ROUTES[route](tag)));
  const body = kind === 'flaky' ? `if (retry) return; ${code.join('\n')} throw new Error('flaky');` : code.join('\n');
  const fn = `async ({ page, browser, faults }, { retry }) => { await page.goto('/');\n${body}\n}`;
  return kind.endsWith('Each')
    ? `test.describe(() => { test.${kind}(${fn}); test('${test}', () => {}); });`
    : `test('${test}', ${fn});`;
}

/** Writes and runs the files, and gives the run in the form that the oracle reads. */
export async function runPages(cwd, { config, files, options, node, env }) {
  const projects = config.projects ? ['p0', 'p1'].map((name) => ({ name, testDir: name })) : undefined;
  const head =
    "import { capture, silence } from 'expect-faults'; import { expect, test } from 'expect-faults/playwright';";
  writeProject(cwd, {
    'app/index.html': '<p>app</p>',
    'app/say.html': '<script>console.warn(location.search.slice(1))</script>',
    'app/say.js': 'console.warn(location.search.slice(1)); postMessage(0);',
    ...Object.fromEntries(files.map(({ path, blocks }) => [path, [head, ...blocks.map(blockSource)].join('\n')])),
  });
  writeFileSync(
    `${cwd}/playwright.config.mjs`,
    configSource(JSON.stringify(options), { ...config, projects, expect: {} }),
  );
  const server = await serve(`${cwd}/app`);
  const { code, output, tests, tries } = await runPlaywright(cwd, { node, env: { ...env, APP: server.url } }).finally(
    server.close,
  );
  const results = files.map(({ name, blocks }) => {
    const titles = blocks.map(({ test }) => test).filter((title) => title in tests);
    const attached = titles.flatMap((title) => tries(title).flatMap(({ attachments }) => attachments));
    return [
      name,
      {
        statuses: Object.fromEntries(titles.map((title) => [title, tests[title].replace('flaky', 'passed')])),
        // The source that Playwright quotes has tags too.
        failures: titles.flatMap((title) =>
          tries(title)
            .at(-1)
            .errors.map(({ message }) => `${title}: ${message.split('Fix the cause')[0]}`),
        ),
        printed: attached
          .filter((each) => each.name === 'unclaimed faults')
          .map(({ body }) => String(Buffer.from(body, 'base64'))),
      },
    ];
  });
  return { code, output, results: Object.fromEntries(results) };
}
