import { describe, expect, test } from 'vitest';
import { RUNNERS, runSample, timesPrinted } from '../support/project';

describe.each(RUNNERS)('%s', (runner) => {
  test('a fault that fails a test is shown whole and once, from the own line of the project outward', async () => {
    const files = {
      'logger.js': 'export const warn = (text) => { console.warn(text); };',
      'price.js': "import { warn } from './logger';\nexport const price = () => { warn('no price'); };",
      'cart.js':
        "import { price } from './price';\nimport library from 'library';\nexport const pay = () => { price(); library.old(); };",
      'node_modules/library/package.json': '{ "name": "library", "main": "index.js" }',
      'node_modules/library/index.js': "exports.old = () => { console.warn('old() is old'); };",
    };
    const source = `import { pay } from './cart';
      const clue = (n) => ['CLUE', n].join('-');
      test('whole', () => {
        console.error('Request failed', { padding: 'x'.repeat(300), body: { reason: clue(1) } });
        console.error(new Error('first'));
        console.error(new Error('second', { cause: new Error('a', { cause: new Error('b', { cause: new Error('c', { cause: new Error(clue(2)) }) }) }) }));
        console.warn('a row has no key%s', '\\n    at ' + clue(3) + ' (/app/Row.jsx:3:9)');
      });
      test('places', () => pay());
      test('listed', () => { console.warn(clue(4) + '\\nline two'); expect(faults).not.toHaveWarning(); });`;
    const { failure, output } = await runSample(runner, source, {
      files,
      setup: "{ unclaimed: 'fail', wrappers: [/logger\\.js$/] }",
    });
    expect(
      [1, 2, 3, 4].map((n) => timesPrinted(output, `CLUE-${n}`)),
      output,
    ).toEqual([1, 1, 1, 1]);
    expect(failure('whole')).toMatch(/Error: first\n +a\.test\.ts:5:\d+\n +· at .*a\.test\.ts:5/);
    expect(failure('listed')).toMatch(/CLUE-4\n +line two/);
    expect(failure('places')).toMatch(
      /no price\n +price\.js:2:\d+\n +called from cart\.js:3:\d+\n +called from a\.test\.ts:9:/,
    );
    expect(failure('places')).toMatch(/old\(\) is old\n +cart\.js:3:\d+, raised by library\n/);
  });

  test("'print-on-failure' prints only for a test that fails, and a held fault prints inside its group", async () => {
    const source = `
      test('passes', () => console.warn('of the', 'passing'));
      test('fails', () => { console.group('the', 'title'); console.warn('of the', 'failing'); console.groupEnd(); expect(1).toBe(2); });
      test('miscounts', () => { expect.assertions(1); console.warn('of the', 'miscounting'); });
      test('leaks', () => { console.warn('of the', 'leaking'); Promise.reject(new Error('leak')); });`;
    const { failed, output } = await runSample(runner, source, { setup: "{ unclaimed: 'print-on-failure' }" });
    expect(failed).toEqual(['fails', 'miscounts', 'leaks']);
    expect(
      ['passing', 'failing', 'miscounting', 'leaking'].map((name) => timesPrinted(output, `of the ${name}`)),
    ).toEqual([0, 1, 1, 1]);
    const indentOf = (text) => new RegExp(`^( *)${text}`, 'm').exec(output)[1].length;
    expect(indentOf('of the failing')).toBe(indentOf('of the miscounting') + 2);
    expect(output).toMatch(/of the failing\n.*\n +in the group the title/);
  });

  test.skipIf(process.env.TEST_INSTALLATION)(
    'streams see real loggers, and what is unclaimed reaches its stream unchanged',
    async () => {
      const source = `
      import { Logger } from '@nestjs/common';
      import debug from 'debug';
      import pino from 'pino';
      import winston from 'winston';
      const line = (level, message) => [{ channel: 'stream', level, message }];
      test('Nest', () => {
        expect(() => new Logger('App').warn('slow')).toEmitExactFaults(line('notice', /WARN \\[App\\] slow$/));
        expect(() => new Logger('App').error('down')).toEmitExactFaults(line('warning', 'down'));
      });
      test('debug', () => { debug.enable('app'); expect(() => debug('app')('step %d', 1)).toEmitExactFaults(line('warning', 'step 1')); });
      test('pino', () => expect(() => pino().warn('slow')).toEmitExactFaults(line('notice', '"msg":"slow"')));
      test('winston', () => expect(async () => { winston.createLogger({ transports: [new winston.transports.Console()] }).warn('slow'); }).toEmitExactFaults(line(['notice', 'warning'], 'slow')));
      test('pieces', async () => {
        const bytes = Buffer.from('\\u001b[31mgröße\\u001b[39m\\r\\nsecond\\nno end');
        const results = [process.stderr.write(bytes.subarray(0, 8)), await new Promise((resolve) => process.stderr.write(bytes.subarray(8), resolve))];
        expect(faults).toHaveExactFaults([/^größe$/, /^second$/, /^no end$/]);
        expect([results[0], results[1] ?? undefined]).toEqual([true, undefined]);
      });
      test('no second copy', async () => {
        console.log('a log'); console.warn('w'); process.emitWarning('p');
        await sleep(200);
        expect(faults).toHaveExactFaults([{ channel: 'console' }, { channel: 'process' }]);
      });
      test('unclaimed', () => { process.stderr.write('\\u001b[1mleft\\u001b[22m '); process.stderr.write('over\\n\\nand more\\n'); });`;
      const { code, raw } = await runSample(runner, source, { setup: "{ streams: ['stderr', 'stdout'] }" });
      expect(code, raw).toBe(0);
      expect(raw).toContain('\u001b[1mleft\u001b[22m over\n\nand more\n');
      expect(raw).not.toMatch(/slow|down|step 1|größe|\(stream\)/);
    },
  );
});
