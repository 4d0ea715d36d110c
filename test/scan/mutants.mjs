// A seeded supply of JSON documents, most of them damaged.

const KEYS = ['id', 'name', 'tags', 'é', '', '__proto__', 'a key that is longer than thirty-two bytes', '7', 'a"b'];
const TEXTS = ['', 'red', 'green', 'é', '日本語', '🙂', '\n', '"\\', '\ud800', '\u007f', 'sixteen letters.'];
/** These take several vectors. */
const LONG_TEXTS = [
  'déjà vu, \u0080ÿ'.repeat(18),
  'и так далее '.repeat(3),
  '語𠮷'.repeat(5),
  'plain words '.repeat(24),
];
const STRAYS = Buffer.from([
  ...Buffer.from('"",,::{}[]\\\\ \t\r\n0019--+.eEuntf/'),
  ...[0, 0x1e, 0x1f, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5, 0xff],
]);
const SPACES = ['', '', '', '', '', ' ', '\t', '\r\n', '\n    ', ' '.repeat(18), '\r'];

/** A sound document, and then the damaged ones that are made of it. */
export const MUTANTS_IN_GROUP = 16;

export function createMutants(seed) {
  let state = seed;
  const below = (count) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    return ((Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 8) * count) >>> 24;
  };
  const pick = (list) => list[below(Math.min(list.length, 256))];
  const several = (most, make) => Array.from({ length: below(most + 1) }, make);
  const digits = (most) => below(10) + several(most, () => below(10)).join('');
  const space = () => pick(SPACES);

  function number() {
    if (below(3) === 0) return String((below(256) / (1 + below(255))) * 10 ** (below(30) - 15));
    const whole = digits(pick([2, 9, 20])).replace(/^0+(?=.)/, '');
    const fraction = below(2) ? `.${digits(pick([2, 9, 24]))}` : '';
    return pick(['', '-']) + whole + fraction + (below(5) ? '' : pick(['e', 'E+', 'e-']) + digits(pick([1, 3])));
  }

  function string(text) {
    const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return below(6) ? JSON.stringify(text) : `"${text.split('').map(escaped).join('')}"`;
  }

  function value(depth) {
    const list = (entry) => space() + several(4, () => entry() + space()).join(`,${space()}`);
    const kind = depth === 0 && below(4) ? 5 + below(3) : below(depth > 2 ? 5 : 8);
    if (kind < 2) return number();
    if (kind < 4) return string(several(3, () => pick(below(6) ? TEXTS : LONG_TEXTS)).join(''));
    if (kind < 5) return pick(['true', 'false', 'null']);
    if (kind < 6) return `[${list(() => value(depth + 1))}]`;
    return `{${list(() => `${string(pick(KEYS))}${below(8) ? '' : space()}:${space()}${value(depth + 1)}`)}}`;
  }

  let original = Buffer.alloc(0);
  let uses = 0;

  /** The result is valid until the next call. */
  function next() {
    if (uses++ % MUTANTS_IN_GROUP === 0) {
      const text = value(0);
      original = Buffer.from(below(4) ? text : JSON.stringify(JSON.parse(text)));
      return original;
    }
    let bytes = Buffer.from(original);
    for (let changes = 1 + below(2); changes > 0; changes--) {
      const at = (below(256) * 256 + below(256)) % (bytes.length + 1);
      const how = below(8);
      if (how < 4) bytes[at] = how === 0 ? below(256) : pick(STRAYS);
      else if (how === 4) bytes = bytes.subarray(0, at);
      else if (how === 5) bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1 + below(3))]);
      else bytes = Buffer.concat([bytes.subarray(0, at), Buffer.of(pick(STRAYS)), bytes.subarray(at)]);
    }
    return bytes;
  }

  return { next, below, keys: KEYS, words: TEXTS };
}
