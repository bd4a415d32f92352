export type { Channel, Fault, FaultLocation, Level, Origin } from './fault/types.js';
export { matchers } from './matchers/index.js';
export type { FaultMatchers } from './matchers/types.js';
export type { CountedPattern, ErrorPattern, Pattern, Thrown } from './patterns/types.js';
export type { Action, Rule, SetupOptions } from './policy/types.js';
export { type Captured, type CaptureOptions, capture, passThrough, silence } from './scopes/capture.js';
export { faults } from './scopes/current.js';
export { type FaultInput, record } from './scopes/record.js';
export type { FaultLog } from './scopes/types.js';
