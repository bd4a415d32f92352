import { EventEmitter } from 'node:events';
import { emitWarning } from 'node:process';
import { deprecate } from 'node:util';
import { runInThisContext } from 'node:vm';
import { faults } from 'expect-faults';
import express from 'express';
import { claimLeftovers, misuseOf, sleep, thisLine } from './support';

claimLeftovers();
const realProcess = runInThisContext('process');
const heldOn = realProcess.emit;
const noop = () => {};

test.each([
  [['m'], 'Warning', undefined],
  [['m', 'Custom'], 'Custom', undefined],
  [['m', 'Custom', 'C1'], 'Custom', 'C1'],
  [['m', 'Custom', 'C1', noop], 'Custom', 'C1'],
  [['m', 'Custom', noop], 'Custom', undefined],
  [['m', noop], 'Warning', undefined],
  [['m', undefined, 'C1'], 'Warning', 'C1'],
  [['m', { type: 'Custom', code: 'C1', detail: 'more' }], 'Custom', 'C1'],
  [['m', { code: 'C1' }], 'Warning', 'C1'],
])('emitWarning(...%j) is one fault, at once', async (args, name, code) => {
  expect(() => process.emitWarning(...args)).toEmitExactFaults([{ level: 'warning', channel: 'process', name }]);
  await faults.settled();
  expect([...faults]).toMatchObject([{ message: 'm', code, args, origin: 'self', deprecation: false }]);
});

test('an Error subclass is taken as it is', () => {
  class Stale extends Error {
    name = 'StaleWarning';
    code = 'STALE';
  }
  const warning = new Stale('old');
  expect(() => process.emitWarning(warning)).toEmitWarning({ is: Stale, name: 'StaleWarning', code: 'STALE' });
  expect(faults.last.error).toBe(warning);
});

test('a named import of emitWarning is seen at once', () => {
  expect(() => emitWarning('imported')).toEmitWarning('imported');
});

test('bad arguments still get the error of Node', () => {
  expect(() => process.emitWarning(1)).toThrow(expect.objectContaining({ code: 'ERR_INVALID_ARG_TYPE' }));
  expect(() => process.emitWarning('m', 1)).toThrow(expect.objectContaining({ code: 'ERR_INVALID_ARG_TYPE' }));
  expect(faults.isEmpty).toBe(true);
});

test.each(['DeprecationWarning', 'PendingDeprecationWarning'])('a %s is a deprecation', (type) => {
  expect(() => process.emitWarning('old', type)).toEmitDeprecation({ name: type });
});

test('a util.deprecate wrapper warns once, and runs', () => {
  const add = deprecate((a, b) => a + b, 'use plus', 'DEP_ADD');
  const [sum, line] = [add(1, 2) + add(3, 4), thisLine()];
  expect(sum).toBe(10);
  expect(faults).toHaveExactFaults([{ name: 'DeprecationWarning', code: 'DEP_ADD', origin: 'direct' }]);
  expect(faults.last.location.line).toBe(line);
});

test("Node's EventEmitter leak warning points at the project's line", () => {
  const emitter = new EventEmitter().setMaxListeners(1);
  expect(() => emitter.on('x', noop).on('x', noop)).toEmitExactFaults([
    { name: 'MaxListenersExceededWarning', origin: 'direct', file: 'process.test.ts' },
  ]);
});

test('depd, as Express uses it', () => {
  expect(() => express().del('/', noop)).toEmitDeprecation({
    message: 'app.del',
    channel: 'process',
    context: { namespace: 'express' },
    origin: 'direct',
    file: 'process.test.ts',
    times: 1,
  });
});

test('a warning that is emitted as an event is one fault', () => {
  expect(() => heldOn.call(realProcess, 'warning', new Error('by event'))).toEmitExactFaults(['by event']);
});

test("the user's listener hears a warning once, a tick later", async () => {
  const heard = [];
  const listener = (warning) => heard.push([warning.name, warning.message, warning.code, warning.detail]);
  realProcess.on('warning', listener);
  process.emitWarning('m', { type: 'Custom', code: 'C1', detail: 'more' });
  expect(heard).toEqual([]);
  await sleep(0);
  realProcess.off('warning', listener);
  expect(heard).toEqual([['Custom', 'm', 'C1', 'more']]);
  expect(faults.length).toBe(1);
});

test('with deprecations turned off, their absence cannot be asserted', () => {
  realProcess.noDeprecation = true;
  try {
    expect(misuseOf(() => expect(faults).not.toHaveDeprecation())).toMatch(/cannot tell.*--no-deprecation/);
    expect(faults).not.toHaveDeprecation({ channel: 'console' });
    expect(faults).not.toHaveError();
  } finally {
    delete realProcess.noDeprecation;
  }
});

test.each([
  ['an option', (ctor) => [{ type: 'DeprecationWarning', ctor }]],
  ['the second argument', (ctor) => [ctor]],
  ['the third', (ctor) => ['Custom', ctor]],
  ['the fourth', (ctor) => ['Custom', 'CODE', ctor]],
])('with ctor as %s, from and the stack of the error start at the caller', (_, argsFor) => {
  const [old, raisedAt] = [() => process.emitWarning('use next()', ...argsFor(old)), thisLine()];
  const [, calledAt] = [old(), thisLine()];
  const { location, from, error, origin } = faults.claim().first;
  expect([location.line, from.line, origin]).toEqual([raisedAt, calledAt, 'self']);
  expect(error.stack.split('\n')[1]).toContain(`process.test.ts:${calledAt}:`);
});
