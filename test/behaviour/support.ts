import { faults } from 'expect-faults';

declare const vi, jest;

/** `vi` or `jest`. Everything else that the suite uses is a global of both runners. */
export const mocker = typeof vi === 'undefined' ? jest : vi;

/** For a test of what only Node has, such as its warnings and async context. A browser runs all the others. */
export const nodeTest = globalThis.process ? test : test.skip;

const realSetTimeout = setTimeout;
export const sleep = (ms) => new Promise((resolve) => realSetTimeout(resolve, ms));

/** For a file whose tests raise warnings on purpose, and would print them. */
export function claimLeftovers() {
  afterEach(() => {
    faults.claim({ level: ['notice', 'warning', 'error'] });
  });
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: it removes the runner's colours
const plain = (error) => error.message.replace(/\u001b\[[\d;]*m/g, '');

function errorOf(fn) {
  try {
    fn();
  } catch (error) {
    return error;
  }
  throw new Error('It passed, and should have failed.');
}

/** The message with which an assertion fails. A usage error is no such failure. */
export function failureOf(assertion) {
  const error = errorOf(assertion);
  expect(error.name).not.toBe('ExpectFaultsUsageError');
  return plain(error);
}

export async function asyncFailureOf(assertion) {
  const error = await assertion().then(
    () => Promise.reject(new Error('It passed, and should have failed.')),
    (reason) => reason,
  );
  return failureOf(() => {
    throw error;
  });
}

/** The message of the usage error that a call throws, on one line. */
export function misuseOf(call) {
  const error = errorOf(call);
  expect(error.name).toBe('ExpectFaultsUsageError');
  return plain(error).replace(/\s+/g, ' ');
}

/** The line of a frame in the source. In a browser, in-browser.js maps it. */
export function lineOf(frame) {
  return globalThis.originalLineOf?.(frame) ?? Number(/:(\d+):\d+\)?$/.exec(frame)[1]);
}

/** The line that calls this. */
export function thisLine() {
  return lineOf(new Error().stack.split('\n').find((line) => line.includes('.test.')));
}
