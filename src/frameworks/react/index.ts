import type { Framework } from '../types.js';
import { isFinishedAct } from './act.js';
import { withoutAncestors } from './ancestors.js';
import { caught } from './caught.js';
import { captureOwnerStack, componentOf } from './component.js';

export const react: Framework = {
  needs: 'react',
  clueNow: captureOwnerStack,
  componentOf,
  withoutAncestors,
  isFinished: isFinishedAct,
  caught,
};
