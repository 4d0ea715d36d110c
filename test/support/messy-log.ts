import { range } from './streams.js';

export const SCHEMA = JSON.stringify({ type: 'object', required: ['id'], properties: { id: { type: 'integer' } } });

// Some would mean another kind of input if they began a file, as each does for the part that starts with it.
const ODD_LINES = [
  '{"id":"é"}',
  '{"id":',
  '',
  '<html>',
  '[',
  'PK\x03\x04',
  '\0\0{}',
  '\xef\xbb\xbf{"id":0}',
  `{"id":1,"long":"${'x'.repeat(3000)}"}`,
];

/** NDJSON with every kind of line and line end. */
export function messyLog(lines) {
  const line = (index) => (index % 7 === 6 ? ODD_LINES[((index - 6) / 7) % ODD_LINES.length] : ` {"id":${index}}`);
  return Buffer.from(
    `${range(lines)
      .map((index) => line(index) + ['\n', '\r\n', '\r', '\n'][index % 4])
      .join('')}{"id"`,
    'latin1',
  );
}
