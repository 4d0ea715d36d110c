import { StringDecoder } from 'node:string_decoder';

export function createReader({ validate }) {
  return async (input, deliver) => {
    const decoder = new StringDecoder('utf8');
    let unfinished = '';
    for await (const chunk of input.chunks()) {
      const lines = decoder.write(chunk).split('\n');
      // Joining only the first line saves copying the whole chunk.
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop();
      for (const line of lines) if (line) validate(JSON.parse(line), deliver);
    }
    unfinished += decoder.end();
    if (unfinished) validate(JSON.parse(unfinished), deliver);
  };
}
