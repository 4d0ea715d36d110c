export * from './callbacks.js';
export * from './constraints.js';
export * from './conversions.js';
export * from './primitives.js';
export * from './structures.js';
