export { openFile } from './file.js';
export { type OpenUrlOptions, openUrl } from './url.js';
