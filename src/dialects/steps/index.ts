export { allSteps } from './all-steps.js';
export { createValchecker } from './chain.js';
export * from './every-step.js';
export type { Chain, ExecutionIssue, ExecutionResult, Step } from './types.js';
