export const FORMATS = ['array', 'record', 'lines', 'values', 'events', 'document'] as const;
export type Format = (typeof FORMATS)[number];
