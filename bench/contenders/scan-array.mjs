const [QUOTE, BACKSLASH, COMMA, OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = Buffer.from('"\\,[]{}');

/** Returns a function that finds the last comma between elements in each successive chunk, or -1. */
function createBoundaryFinder() {
  const carried = { depth: 0, inString: false, escapedBytes: 0 };
  return (chunk) => {
    let { depth, inString, escapedBytes: position } = carried;
    let boundary = -1;
    for (; position < chunk.length; position++) {
      const byte = chunk[position];
      if (inString) {
        if (byte === QUOTE) inString = false;
        else if (byte === BACKSLASH) position++;
      } else if (byte === QUOTE) inString = true;
      else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
      else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) depth--;
      else if (byte === COMMA && depth === 1) boundary = position;
    }
    Object.assign(carried, { depth, inString, escapedBytes: position - chunk.length });
    return boundary;
  };
}

/** Parses all the complete elements of a chunk in one call, which is cheaper than a call for each. */
export function createReader({ validate }) {
  const opening = Buffer.from('[');
  const closing = Buffer.from(']');
  return async (input, deliver) => {
    const lastBoundaryIn = createBoundaryFinder();
    const readArray = (parts) => {
      for (const item of JSON.parse(Buffer.concat(parts).toString())) validate(item, deliver);
    };
    let unfinished = [];
    for await (const chunk of input.chunks()) {
      const boundary = lastBoundaryIn(chunk);
      if (boundary === -1) {
        unfinished.push(chunk);
        continue;
      }
      readArray([...unfinished, chunk.subarray(0, boundary), closing]);
      unfinished = [opening, chunk.subarray(boundary + 1)];
    }
    readArray(unfinished);
  };
}
