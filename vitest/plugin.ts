export { expectFaults, type PluginOptions } from './main/plugin.js';
