import { describe, expect, test } from 'vitest';
import { createProject, RUNNERS, runSample, sample } from '../support/project';
import { reportingProject } from '../support/reporting';

describe.each(RUNNERS)('%s', (runner) => {
  test('an endless loop of warnings ends in a short failure under a small heap', async () => {
    const { failed, failure } = await runSample(
      runner,
      "test('runaway', () => { for (let i = 0; ; i++) console.warn('again', i); }, 200_000);",
      { env: { NODE_OPTIONS: '--max-old-space-size=512' } },
    );
    expect(failed).toEqual(['runaway']);
    expect(failure('runaway')).toContain('more than its limit of 100,000 faults');
    expect(failure('runaway').split('\n').length).toBeLessThan(70);
  });

  test('a flood is counted in full, though not listed in full', async () => {
    const source = sample("test('flood', () => { for (let i = 0; i < 10_005; i++) console.warn('w'); });");
    const project = reportingProject(runner, { 'a.test.ts': source }, { setup: '{}' });
    const { output } = await project.run();
    expect(output).toContain('10,005 unclaimed faults');
    expect([project.report().faults.length, project.report().testFiles[0].omitted]).toEqual([10_000, { printed: 5 }]);
  });
});

test('200 Jest files in one process leave the process as it was, and no sandbox behind', async () => {
  // Each file holds 1 MB, so that a kept sandbox stands out from the noise.
  const source = `const ballast = new Array(131072).fill(0.5); globalThis.hold = () => ballast;
    test('warns', async () => { console.warn('w'); process.emitWarning('p', 'Quiet'); await new Promise((r) => setTimeout(r)); });`;
  const files = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`${index}.test.js`, source]));
  files['0.test.js'] = "throw new Error('at import');";
  files['heap.cjs'] = `
    const look = () => String([process.emit, process.emitWarning, process.listenerCount('deprecation')]);
    module.exports = class {
      heap = [];
      files = 0;
      onTestResult() { if (++this.files % 10 === 0) { gc(); this.heap.push(process.memoryUsage().heapUsed); } }
      onRunStart() { this.found = look(); }
      async onRunComplete() {
        await new Promise((resolve) => setTimeout(resolve, 50));
        // V8 holds a few sandboxes now and then, in bare Jest too. A leak raises the floor.
        const growth = Math.min(...this.heap.slice(-8)) - Math.min(...this.heap.slice(0, 8));
        console.log('MEASURED', JSON.stringify({ growth, restored: look() === this.found }));
      }
    };`;
  async function measure(setup) {
    const project = createProject('jest', files, { setup, config: { reporters: ['./heap.cjs'], transform: {} } });
    const { output } = await project.run({ args: ['--runInBand', '--silent'], nodeArgs: ['--expose-gc'] });
    return JSON.parse(/MEASURED (.*)/.exec(output)[1]);
  }
  const [bare, ours] = await Promise.all([measure(false), measure(undefined)]);
  expect(ours.restored).toBe(true);
  expect(ours.growth - bare.growth).toBeLessThan(5e6);
});
