export type { Exemption, ReportedError, ReportedFrame } from '../src/data/types.js';
export type { Report, ReportedFault, ReportedTestFile, ReporterOptions, StaleEntry } from '../src/report/types.js';
export { FaultReporter as default } from './main/reporter.js';
