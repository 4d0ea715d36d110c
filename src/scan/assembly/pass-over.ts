// Checks the values that nobody wants, like skip.ts, and guesses their keys. `owner` stands for the objects among them.
import { Byte } from '../byte';
import { Guess, Member, Owner } from '../layout';
import { findMember, IS_FIRST, IS_UNWANTED, isGuessed, isResting, passGuess, payOff, tagOf } from './guesses';
import { byteAt, DOUBT, get } from './memory';
import { isOpener, skipContainer, skipScalar } from './skip';
import { skipSpace } from './space';

export function passContainer(start: u32, owner: u32, levels: u32): u32 {
  if (levels === 0) return DOUBT;
  if (byteAt(start) === Byte.OpenBracket) return passArray(start, owner, levels - 1);
  if (isResting(owner)) {
    payOff(owner, 128);
    return skipContainer(start, levels);
  }
  let link = owner + Owner.FirstGuess * 4;
  const laterTag = tagOf(owner) | IS_UNWANTED;
  let tag = laterTag | IS_FIRST;
  let at = start;
  while (true) {
    let guess = load<u32>(link);
    if (!isGuessed(at, guess, tag)) {
      guess = findMember(at, tag, 0, link);
      if (guess === 0) return DOUBT;
    }
    at = passGuess(at, guess);
    if (get(guess, Guess.Field) === Member.None) break;
    link = guess + Guess.Next * 4;
    tag = laterTag;
    at = skipSpace(at);
    const first = byteAt(at);
    at = isOpener(first) ? passContainer(at, guess, levels - 1) : skipScalar(at, first);
  }
  payOff(owner, at - start);
  return at;
}

function passArray(start: u32, owner: u32, levels: u32): u32 {
  let at = skipSpace(start + 1);
  if (byteAt(at) === Byte.CloseBracket) return at + 1;
  while (true) {
    const first = byteAt(at);
    at = skipSpace(isOpener(first) ? passContainer(at, owner, levels) : skipScalar(at, first));
    if (byteAt(at) !== Byte.Comma) return byteAt(at) === Byte.CloseBracket ? at + 1 : DOUBT;
    at = skipSpace(at + 1);
  }
}
