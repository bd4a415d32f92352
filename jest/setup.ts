export * from './index.js';

import { sessionOfFile } from './worker/session.js';

sessionOfFile().start();
