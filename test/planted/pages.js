// Planted faults under Playwright: its configs, the routes of a page, and the run of one project.
import { conditionsOf } from '../generated/load.js';
import { choicesFor } from '../generated/random.js';
import { writeProject } from '../generated/run.js';
import { configSource, ffmpegEnv, runPlaywright, serve } from '../support/pages.js';

const script = (code) => `await page.addScriptTag({ content: ${JSON.stringify(code)} });`;
const inDocument = (tag) => `/say.html?${tag}`;

/** A page that is left at once may never raise the faults of these routes, or not tell all of their content. */
const DUE = ['exception', 'after a long task', 'deep rejection', 'object rejection in a worker'];

/** Each gives code that raises a fault. */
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
  'launched context': (tag) =>
    `{ const own = await chromium.launchPersistentContext('', launchOptions); await own.pages()[0].evaluate(() => console.warn('${tag}')); await own.close(); }`,
  'object rejection': (tag) => script(`Promise.reject({ message: '${tag}', error: { status: 500 } })`),
  'deep rejection': (tag) => script(`Promise.reject({ status: 500, error: { message: '${tag}' } })`),
  'object rejection in a worker': (tag) =>
    `await page.evaluate(() => new Promise((done) => { new Worker('/reject.js?${tag}').onmessage = () => done(); }));`,
  "worker's load": (tag) =>
    `await page.evaluate(() => new Promise((done) => { new Worker('/load.js?${tag}').onmessage = () => done(); }));`,
  'frame of another site': (tag) =>
    `await page.evaluate(() => new Promise((onload) => document.body.append(Object.assign(document.createElement('iframe'), { onload, src: '//localhost:' + location.port + '${inDocument(tag)}' }))));`,
  'after a long task': (tag) =>
    `await page.evaluate(() => void setTimeout(() => { for (const start = Date.now(); Date.now() - start < 3500; ); console.warn('${tag}'); }));`,
  mapped: (tag) => `await page.addScriptTag({ url: '/mapped.js' }); await page.evaluate(() => say('${tag}'));`,
};

/** What a test may end with, which must change no verdict. */
const ENDS = [
  '',
  '',
  'await page.close();',
  `faults.allow(/^again$/); await page.evaluate(() => void setInterval(() => console.warn('again'), 20));`,
  "await page.route('**/never', () => {}); await Promise.all([page.waitForRequest('**/never'), page.evaluate(() => { location = '/never'; })]);",
];

const MAPPED = 'window.say = (text) => console.warn(text);\n';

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
  const config = {
    retries: pick([0, 1]),
    fullyParallel: chance(0.5),
    workers: pick([1, 2]),
    projects: chance(0.5),
    ...conditionsOf(index),
  };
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
    const fixtures = pick(['page, faults', 'faults, page']);
    return { file, kind, test, plants, fixtures, end: kind.endsWith('Each') ? '' : pick(ENDS) };
  }
  // One worker fixture serves the tests of both files, and fails each that needs it.
  const ofWorker = {
    tag: `Tag${count++}x`,
    route: 'worker fixture',
    traits: {},
    outcomes: ['failed'],
    file: 'fixtures',
  };
  const user = (file) => ({ file, kind: 'worker fixture', test: `user ${count++}`, plants: [ofWorker] });
  const hasUsers = !config.projects && chance(0.5);
  const kinds = ['test', 'test', 'beforeEach', 'afterEach', 'teardown', ...(config.retries ? ['flaky'] : [])];
  const files = ['f0', 'f1'].map((name, at) => ({
    name,
    path: `p${at}/${name}.test.js`,
    hasLogFirst: chance(0.3),
    blocks: [...some(3, () => block(name, pick(kinds))), ...(hasUsers ? [user(name)] : [])],
  }));
  return { config, files, oneMore: block(pick(files).name, 'test', 'one more') };
}

function blockSource({ kind, test, plants, fixtures, end }) {
  if (kind === 'worker fixture') return `signedIn('${test}', ({ account }) => {});`;
  const code = plants.map(({ tag, route, claim }, index) => {
    const isFollowed = DUE.includes(route) && (index < plants.length - 1 || end !== '');
    const raise = `${ROUTES[route](tag)}${isFollowed ? ' await faults.settled();' : ''}`;
    return claim ? CLAIMS[claim](tag, raise) : raise;
  });
  const body = ["await page.goto('/');", ...code, end].join('\n');
  const given = `{ ${fixtures}, browser, launchOptions }`;
  if (kind === 'teardown')
    return `test.extend({ own: async (${given}, use) => { await use(); ${body} } })('${test}', ({ own }) => {});`;
  const fn = `async (${given}, { retry }) => {\n${kind === 'flaky' ? `if (retry) return; ${body} throw new Error('flaky');` : body}\n}`;
  return kind.endsWith('Each')
    ? `test.describe(() => { test.${kind}(${fn}); test('${test}', () => {}); });`
    : `test('${test}', ${fn});`;
}

function fileSource({ blocks, hasLogFirst }) {
  return [
    "import { capture, silence } from 'expect-faults'; import { chromium, expect, test } from 'expect-faults/playwright';",
    "import { signedIn } from '../fixtures.js';",
    hasLogFirst ? 'test.beforeEach(({ faults }) => faults.allow({ deprecation: true }));' : '',
    ...blocks.map(blockSource),
  ].join('\n');
}

function fixturesSource(files) {
  const [{ tag } = {}] =
    files.flatMap(({ blocks }) => blocks).find(({ kind }) => kind === 'worker fixture')?.plants ?? [];
  return `import { test } from 'expect-faults/playwright';
    export const signedIn = test.extend({ account: [async ({ browser }, use) => {
      await (await browser.newPage()).evaluate(() => void Promise.reject(new Error('${tag}')));
      await use('ann');
    }, { scope: 'worker' }] });`;
}

/** Writes and runs the files, and gives the run in the form that the oracle reads. */
export async function runPages(cwd, { config, files, options, node, env }) {
  const projects = config.projects ? ['p0', 'p1'].map((name) => ({ name, testDir: name })) : undefined;
  // The run that checks the baseline has the other number of workers, and a slow source map.
  const workers = env?.OFF ? 3 - config.workers : config.workers;
  writeProject(cwd, {
    'app/index.html': '<p>app</p>',
    'app/say.html': '<script>console.warn(location.search.slice(1))</script>',
    'app/say.js': 'console.warn(location.search.slice(1)); postMessage(0);',
    'app/reject.js': 'Promise.reject({ why: location.search.slice(1) }); postMessage(0);',
    'app/load.js': "fetch('/' + location.search.slice(1)).then(() => postMessage(0));",
    'app/mapped.js': `${MAPPED}//# sourceMappingURL=mapped.js.map?delay=${env?.OFF ? 6000 : 0}`,
    'app/mapped.js.map': JSON.stringify({
      version: 3,
      sources: ['src/say.js'],
      sourcesContent: [MAPPED],
      mappings: 'AAAA',
    }),
    'src/say.js': MAPPED,
    'fixtures.js': fixturesSource(files),
    'playwright.config.mjs': configSource(JSON.stringify(options), {
      ...config,
      projects,
      workers,
      timeout: 180_000,
      expect: {},
    }),
    ...Object.fromEntries(files.map((file) => [file.path, fileSource(file)])),
  });
  const server = await serve(`${cwd}/app`);
  const all = { ...env, APP: server.url, ...ffmpegEnv(cwd) };
  const { code, output, tests, tries } = await runPlaywright(cwd, { node, env: all, timeout: 1_800_000 }).finally(
    server.close,
  );
  const results = files.map(({ name, blocks }) => {
    const titles = blocks.map(({ test }) => test).filter((title) => title in tests);
    const attached = titles.flatMap((title) => tries(title).flatMap(({ attachments }) => attachments));
    const lacks = (title, kind) =>
      config.use[kind] !== 'off' &&
      tests[title] === 'failed' &&
      !tries(title)
        .at(-1)
        .attachments.some((each) => each.name === kind);
    const withPage = blocks.filter(({ kind, test }) => kind !== 'worker fixture' && test in tests);
    return [
      name,
      {
        errors: withPage.flatMap(({ test }) =>
          ['video', 'trace'].flatMap((kind) => (lacks(test, kind) ? `${test} has no ${kind}` : [])),
        ),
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
