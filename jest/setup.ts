export * from './index.js';

import { sessionOfFile } from './session.js';

sessionOfFile().start();
