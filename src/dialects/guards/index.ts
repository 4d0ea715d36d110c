export type { Eny, Guard, Parse } from './types.js';
export { type ValidationError, type ValidationResult, validate } from './validate.js';
export { vality, vality as v } from './vality.js';
