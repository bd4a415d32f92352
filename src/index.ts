export { type FaultInput, record } from './channels/record.js';
export type { Channel, Fault, Level } from './fault/types.js';
export { faults } from './logs/current.js';
export type { FaultLog } from './logs/types.js';
export { matchers } from './matchers/index.js';
export { type ThrownOf, thrownBy } from './matchers/thrown-by.js';
export type { FaultMatchers } from './matchers/types.js';
export type { CountedPattern, ErrorPattern, Pattern, Thrown } from './patterns/types.js';
export type { Action, Outcome, Rule, SetupOptions } from './policy/types.js';
export { resultReaders } from './results/shapes.js';
export type { ResultReader } from './results/types.js';
export { unwrapErr, unwrapOk } from './results/unwrap.js';
export { type Captured, type CaptureOptions, capture, passThrough, silence } from './scopes/capture.js';
export type { FaultLocation, FaultPlace, Origin } from './stacks/types.js';

import { markLogLoaded } from './channels/install.js';
import { redirectNamedImports } from './channels/warnings/named-imports.js';
import { state } from './owners/state.js';

markLogLoaded();
// Jest's sandbox has named imports of its own, and cannot import Node's.
if (!state.file) redirectNamedImports().catch(() => {});
