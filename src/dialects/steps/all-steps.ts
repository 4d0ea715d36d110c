import * as steps from './every-step.js';

// The annotation lets a bundler drop this, and with it the steps that are not imported by name.
export const allSteps = /* @__PURE__ */ Object.values(steps);
