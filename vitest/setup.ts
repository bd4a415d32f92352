import { setup } from './index.js';

export * from './index.js';

setup();
