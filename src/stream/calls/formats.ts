export const FORMATS = ['array', 'record', 'lines', 'values', 'events', 'document'] as const;
export type Format = (typeof FORMATS)[number];

/** Whether a whole document, read in this format, would be one item. */
export const takesDocumentAsItem = (format: Format | null | undefined): boolean =>
  format === 'lines' || format === 'values';
