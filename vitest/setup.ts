import { startRecording } from './index.js';

export * from './index.js';

startRecording();
