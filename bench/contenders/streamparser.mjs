import { JSONParser } from '@streamparser/json';

// String buffering stays off: its README advises it only for very large strings.
const OPTIONS = {
  array: { paths: ['$.*'], keepStack: false },
  lines: { paths: ['$'], keepStack: false, separator: '' },
};

export function createReader({ format, validate }) {
  return async (input, deliver) => {
    const parser = new JSONParser(OPTIONS[format]);
    parser.onValue = ({ value }) => validate(value, deliver);
    for await (const chunk of input.chunks()) parser.write(chunk);
    if (!parser.isEnded) parser.end();
  };
}
