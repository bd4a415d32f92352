import type { Framework } from '../types.js';
import { isFinishedAct } from './act.js';
import { advice } from './advice.js';
import { withoutAncestors } from './ancestors.js';
import { caught } from './caught.js';
import { clueOf, componentOf } from './component.js';
import { followRenders } from './internals.js';
import { inProduction, LINK } from './production.js';

export const react: Framework = {
  needs: 'react',
  follow: followRenders,
  clueNow: clueOf,
  componentOf,
  withoutAncestors,
  advice: [...advice, LINK],
  inProduction,
  data: { of: /^(Warning: )?Encountered two children/, parts: [/(?<=the same key), `[\s\S]*`(?=\.)/] },
  isFinished: isFinishedAct,
  caught,
};
