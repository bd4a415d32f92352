// All that a test file needs only once something is asserted, judged or shown. See platform/lazy.ts.

export { originOf } from './fault/origin.js';
export { wholeText } from './fault/whole.js';
export { faults } from './logs/current.js';
export { createLog } from './logs/log.js';
export { matchers } from './matchers/index.js';
export { faultError } from './policy/failure.js';
export { policyOf } from './policy/options.js';
export { release } from './routing/release.js';
export { abandonScopesOf } from './scopes/scope.js';
export { FileOutcomes } from './session/outcomes.js';
export { frameText } from './stacks/frames.js';
export { isLoadersWarning, isRunnersWork, resolveTrace } from './stacks/site.js';
export { portableInspect, portableMessage } from './text/portable.js';
export { usageError } from './usage/errors.js';
