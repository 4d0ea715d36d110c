export { type OpenFileOptions, openFile } from '../node/file.js';
export { type OpenUrlOptions, openUrl } from '../node/url.js';
export type { RejectRecord } from './outputs/listener.js';
export type { Report } from './outputs/report.js';
export { type ValidateFileOptions, validateFile } from './validate-file.js';
