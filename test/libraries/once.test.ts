import express from 'express';
import { createWarning } from 'process-warning';
import { failureOf } from '../behaviour/support';

const hintOf = (fn, pattern) => failureOf(() => expect(fn).toEmitWarning(pattern)).split('Hint: ')[1];

test('the way out for depd is another line', () => {
  const app = express();
  const call = () => app.del('/', () => {});
  expect(call).toEmitWarning('app.del');
  expect(hintOf(call, 'app.del')).toContain('from another line');
  expect(() => app.del('/', () => {})).toEmitWarning('app.del');
});

test('that for process-warning is its flag', () => {
  const warn = createWarning({ name: 'OnceWarning', code: 'ONCE_FLAG', message: 'old hook' });
  expect(warn).toEmitWarning('old hook');
  expect(hintOf(warn, 'old hook')).toContain('emitted = false');
  warn.emitted = false;
  expect(warn).toEmitWarning('old hook');
});
