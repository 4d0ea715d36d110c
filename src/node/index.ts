export { type OpenFileOptions, openFile } from './file.js';
export { type OpenUrlOptions, openUrl } from './url.js';
export { type ValidateFileOptions, validateFile } from './validate-file.js';
export type { RejectRecord } from './validation/merger.js';
export type { Report } from './validation/report.js';
