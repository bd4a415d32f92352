// Compares a run with what was planted.

const TAG = /Tag\d+x/g;
/** What a page goes on raising until it is closed. */
const ALLOWED = 'again claimed';
const tagsIn = (text) => [...new Set(text.match(TAG))];

/** The tags that a failure lists, each as often as it does. */
function listedIn(failures) {
  const items = failures.flatMap((text) =>
    text
      .split(/\n +at /)[0]
      .split('\n  - ')
      .slice(1),
  );
  return items.flatMap((item) =>
    Array(Number(/^[^\n]* ×(\d+)/.exec(item)?.[1] ?? 1)).fill(tagsIn(item)[0] ?? 'a fault without a tag'),
  );
}

/** What is wrong with a run of these files. `outcomesOf` gives the outcomes that a plant's faults must have. */
export function problemsIn({ code, results, report, output }, files, outcomesOf) {
  if (!results) return [`the runner died: ${output.slice(-500)}`];
  const problems = [];
  function expectSame(what, actual, expected) {
    const [got, wanted] = [actual, expected].map((list) => list.toSorted().join(', ') || 'nothing');
    if (got !== wanted) problems.push(`${what}: expected ${wanted}, got ${got}`);
  }
  const failing = (plants) =>
    plants.flatMap((plant) => outcomesOf(plant).flatMap((each) => (each === 'failed' ? plant.tag : [])));

  const all = files.flatMap(({ blocks }) => blocks.flatMap(({ plants }) => plants));
  for (const { name, blocks } of files) {
    const { statuses = {}, failures = [], errors = [] } = results[name] ?? {};
    for (const { test, ofFile, plants } of blocks.filter((block) => block.test)) {
      const tags = ofFile ? [] : failing(plants);
      const own = statuses[test] === 'failed' ? failures.filter((text) => text.startsWith(`${test}: `)) : [];
      expectSame(`${name} > ${test}`, [statuses[test]], [tags.length > 0 ? 'failed' : 'passed']);
      expectSame(`the failure of ${name} > ${test}`, listedIn(own), tags);
    }
    const isKept = blocks.some(
      (block) => block.isKept && block.plants.some((each) => outcomesOf(each).includes('ignored')),
    );
    const { mocked } = report?.testFiles?.find(({ path }) => path.endsWith(`${name}.test.js`)) ?? {};
    expectSame(`what ${name} says was kept back`, mocked?.methods ?? [], isKept ? ['console.warn'] : []);
    const tags = failing(all.filter(({ file, ofFile }) => ofFile && file === name));
    expectSame(`the failure of ${name}`, listedIn(errors), tags);
    if (tags.length === 0) expectSame(`the errors of ${name}`, errors, []);
  }

  const { faults = [] } = report ?? {};
  for (const plant of all) {
    const { tag, route, file, test, claim } = plant;
    const listed = faults.filter(({ message }) => message.includes(tag));
    const what = `${tag} (${route}${claim ? `, ${claim}` : ''})`;
    expectSame(
      `the report of ${what}`,
      listed.map(({ outcome }) => outcome),
      outcomesOf(plant),
    );
    const isOwn = (fault) =>
      fault.testFile.replace('.test', '').endsWith(`${file}.js`) && fault.test?.split(' > ').at(-1) === test;
    if (!listed.every(isOwn)) problems.push(`the report has ${what} under another test`);
    const isPrinted = [output, ...(results[file]?.printed ?? [])].some((text) => text.includes(tag));
    if (outcomesOf(plant).includes('printed') && !isPrinted) problems.push(`${what} is printed nowhere`);
  }
  expectSame(
    'faults that were not planted',
    faults.flatMap(({ message, outcome }) =>
      tagsIn(message).length > 0 || `${message} ${outcome}` === ALLOWED ? [] : message,
    ),
    [],
  );
  expectSame('the exit code', [code], [failing(all).length > 0 ? 1 : 0]);
  return problems;
}
