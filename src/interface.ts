export { ErrorCode, type ValidationError, type ValidationResult } from './dialects/interface/errors.js';
export {
  type InferSchemaType,
  Interface,
  type InterfaceOptions,
  type InterfaceSchema,
} from './dialects/interface/schema.js';
export { Make, Mod } from './dialects/interface/utilities.js';
export { Live, type LiveValidator } from './live.js';
