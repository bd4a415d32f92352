import './types.js';

export { type WithFaultsOptions, withFaults } from './main/config.js';
