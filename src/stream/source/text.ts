const encoder = new TextEncoder();
const LONE_SURROGATE = /(\p{Cs})/u;

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Half a surrogate pair has no UTF-8. `TextEncoder` would replace it in silence; these bytes make its item invalid. */
function encodeLoneSurrogate(character: string): Uint8Array {
  const unit = character.charCodeAt(0);
  return Uint8Array.of(0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f));
}

/** Encodes a text that comes in pieces, which may be cut inside a surrogate pair. */
export class TextPieces {
  #held = '';

  encode(piece: string, last: boolean): Uint8Array {
    let text = this.#held + piece;
    this.#held = !last && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.slice(-1) : '';
    if (this.#held) text = text.slice(0, -1);
    if (!LONE_SURROGATE.test(text)) return encoder.encode(text);
    return concatenate(
      text.split(LONE_SURROGATE).map((part, index) => (index % 2 ? encodeLoneSurrogate(part) : encoder.encode(part))),
    );
  }

  get isHolding(): boolean {
    return this.#held !== '';
  }
}
