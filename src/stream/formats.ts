export const FORMATS = ['array', 'record', 'lines', 'values'] as const;
export type Format = (typeof FORMATS)[number];
