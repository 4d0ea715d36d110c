import { createValidator as withZod } from './zod.mjs';

export const createValidator = ({ notations }) => withZod({ schema: notations['zod-refined'] });
