// Writes JSON in the many ways that mean the same, and in some that are broken.
import fc from 'fast-check';

/** An endless, seeded supply of choices. */
export const styles = fc.array(fc.nat(999), { minLength: 7, maxLength: 31 });

export function writeJson(value, style, { multiline = false, repeatKeys = false } = {}) {
  let next = 0;
  const pick = (count) => (style[next++ % style.length] + Math.floor(next / style.length)) % count;
  const isPlain = style[0] % 3 === 0;
  const spaces = ['', '', '', ' ', '\t', '     ', ...(multiline ? ['\n', '\r\n', '\r', '\n        '] : [])];
  const space = () => (isPlain ? '' : spaces[pick(spaces.length)]);
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const string = (text) =>
    isPlain || pick(4) > 0 ? JSON.stringify(text) : `"${text.split('').map(escaped).join('')}"`;
  const list = (open, entries, close) =>
    open + space() + entries.map((entry) => entry + space()).join(`,${space()}`) + close;
  const write = (part) => {
    if (typeof part === 'string') return string(part);
    if (Object.is(part, -0)) return '-0';
    if (typeof part === 'number' && !isPlain && !Number.isInteger(part) && pick(4) === 0) return part.toExponential();
    if (typeof part !== 'object' || part === null) return JSON.stringify(part ?? null);
    if (Array.isArray(part)) return list('[', part.map(write), ']');
    const entries = Object.entries(part).filter(([, member]) => member !== undefined);
    if (repeatKeys && entries.length > 0 && pick(3) === 0) {
      entries.unshift([entries[pick(entries.length)][0], [null, 'red', 1, entries[0][1]][pick(4)]]);
    }
    if (!isPlain && entries.length > 0) entries.push(...entries.splice(0, pick(entries.length)));
    return list(
      '{',
      entries.map(([key, member]) => `${string(key)}${space()}:${space()}${write(member)}`),
      '}',
    );
  };
  return write(value);
}

const STRAY_BYTES = [...Buffer.from('",:{}[]\\ 0-.eEnu\t'), 0, 0x80, 0xc3, 0xed, 0xff];

export const corruptions = fc.record({
  at: fc.nat(),
  removed: fc.nat(1),
  added: fc.array(fc.constantFrom(...STRAY_BYTES), { maxLength: 1 }),
});

export function corrupt(bytes, { at, removed, added }) {
  return Buffer.from([...bytes].toSpliced(at % (bytes.length + 1), removed, ...added));
}

export const chunkings = fc.array(fc.oneof(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 400 })), {
  minLength: 1,
  maxLength: 5,
});

export function* inChunks(bytes, sizes) {
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const size = sizes[turn % sizes.length];
    yield bytes.subarray(at, at + size);
    at += size;
  }
}
