// How many columns text takes on a terminal. The text has been made printable.
import { eastAsianWidth } from 'get-east-asian-width';

const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

let segmenter: Intl.Segmenter | undefined;

function graphemesOf(text: string): string[] {
  if (isAscii(text)) return [...text];
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

function widthOfOne(grapheme: string): number {
  if (/^\p{Emoji_Presentation}|^\p{Emoji}\ufe0f/u.test(grapheme)) return 2;
  const visible = [...grapheme.replace(/[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/gu, '')];
  return visible.reduce((width, character) => width + eastAsianWidth(character.codePointAt(0) as number), 0);
}

export function widthOf(text: string): number {
  return isAscii(text) ? text.length : graphemesOf(text).reduce((width, grapheme) => width + widthOfOne(grapheme), 0);
}

/** At most `width` columns of the text's start or end, with an ellipsis where it was cut. */
export function cutTo(width: number, text: string, keeps: 'start' | 'end'): string {
  if (widthOf(text) <= width) return text;
  const graphemes = keeps === 'start' ? graphemesOf(text) : graphemesOf(text).reverse();
  let left = width - 1;
  const count = graphemes.findIndex((grapheme) => {
    left -= widthOfOne(grapheme);
    return left < 0;
  });
  const kept = [...graphemes.slice(0, count), ...(width > 0 ? ['…'] : [])];
  return (keeps === 'start' ? kept : kept.reverse()).join('');
}

/** Puts the pieces on as few lines as will hold them. */
export function wrapped(pieces: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const piece of pieces) {
    const joined = `${lines.at(-1)} ${piece}`;
    if (lines.length > 0 && widthOf(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(piece);
  }
  return lines;
}
