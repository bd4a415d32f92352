import type { BlindSpot, Tap } from '../owners/runner.js';
import { emitsUnhandled } from '../platform/node.js';
import { areNamedImportsUnseen } from './warnings/named-imports.js';

// What a runtime lacks that has a `process` and is not Node, such as Bun or workerd. None of it fails a strict test:
// the runner gets those errors as it would without this library.

const solution = "Narrow the pattern, as with { channel: 'console' }, or run this test in Node.";

const UNHANDLED: BlindSpot = {
  channels: ['rejection', 'exception'],
  levels: ['fatal'],
  onlyLater: true,
  problem: 'This runtime gives unhandled rejections and uncaught exceptions straight to the test runner.',
  solution,
};

const WARNINGS: BlindSpot = {
  channels: ['process'],
  levels: ['warning'],
  problem: "This runtime has only a part of Node's warnings.",
  solution,
};

export function tapLacking(): Tap {
  return { blindSpots: () => [...(emitsUnhandled ? [] : [UNHANDLED]), ...(areNamedImportsUnseen() ? [WARNINGS] : [])] };
}
