// Notes values on the tape, steered by a shape. `levels` is how many more containers may be opened.
import { Byte } from '../byte';
import { Body, Entry, Guess, Kind, Limit, Member, Owner, ShapeRecord, Slot, Want } from '../layout';
import { findMember, IS_FIRST, isGuessed, passGuess, payOff, tagOf } from './guesses';
import { byteAt, DOUBT, fill, get, overflows, SLOT_BYTES, set, tape } from './memory';
import { passContainer } from './pass-over';
import { noteScalar, noteString, wants } from './scalars';
import { isOpener, skipContainer, skipScalar } from './skip';
import { lineEnds, rewindLinesTo, skipColon, skipSpace } from './space';
import { findOption, isTagLate, lateTags, setLateTags } from './tags';

const BODY_BYTES: u32 = Body.Size * 4;

let ignored: u32 = 0;

export function ignoreWants(wants: u32): void {
  ignored = wants;
}

// The loops below choose among these three themselves, because a function cannot be inlined into its own callee.
export function noteValue(at: u32, shape: u32, slot: u32, levels: u32): u32 {
  const first = byteAt(at);
  if (!isOpener(first)) return noteScalar(at, first, shape, slot);
  return first === Byte.OpenBrace ? noteObject(at, shape, slot, levels) : noteArray(at, shape, slot, levels);
}

// @inline
function finishBody(body: u32, start: u32, end: u32, shape: u32): u32 {
  set(body, Body.Start, start);
  set(body, Body.End, end);
  set(body, Body.IsWhole, get(shape, ShapeRecord.Wants) & ~ignored & Want.Whole);
  return end;
}

function noteArray(start: u32, shape: u32, array: u32, levels: u32): u32 {
  const body = tape;
  if (levels === 0 || overflows(BODY_BYTES)) return DOUBT;
  fill(array, Kind.Array, body, 0);
  const element = get(shape, ShapeRecord.Element);
  if (element === 0 || wants(shape, ignored))
    return finishBody(body, start, passContainer(start, shape, levels), shape);
  let count: u32 = 0;
  let at = skipSpace(start + 1);
  while (count > 0 || byteAt(at) !== Byte.CloseBracket) {
    const slot = tape;
    if (overflows(SLOT_BYTES)) return DOUBT;
    const first = byteAt(at);
    if (!isOpener(first)) at = noteScalar(at, first, element, slot);
    else if (first === Byte.OpenBrace) at = noteObject(at, element, slot, levels - 1);
    else at = noteArray(at, element, slot, levels - 1);
    set(slot, Slot.Next, tape);
    count++;
    if (byteAt(at) !== Byte.Comma) {
      at = skipSpace(at);
      if (byteAt(at) === Byte.CloseBracket) break;
      if (byteAt(at) !== Byte.Comma) return DOUBT;
    }
    at = skipSpace(at + 1);
  }
  set(array, Slot.Length, count);
  return finishBody(body, start, at + 1, shape);
}

/** Notes the object once more, in a slot after its body, with the shape of the option that its tag names. */
function noteOption(start: u32, shape: u32, object: u32, levels: u32): u32 {
  const slot = tape;
  if (overflows(SLOT_BYTES)) return DOUBT;
  set(slot, Slot.Kind, Kind.Missing);
  const lines = lineEnds;
  const option = lateTags < <u32>Limit.LateTags ? findOption(start, shape, levels) : 0;
  rewindLinesTo(lines);
  if (option === 0) return skipContainer(start, levels);
  set(object, Slot.Length, get(option, Entry.Number));
  if (get(option, Entry.Shape) === 0) return skipContainer(start, levels);
  const outer = lateTags;
  setLateTags(outer + u32(isTagLate));
  const end = noteObject(start, get(option, Entry.Shape), slot, levels);
  setLateTags(outer);
  return end;
}

/** Lists a member that is no field, in the two slots at `member`. */
function noteExtra(key: u32, value: u32, shape: u32, member: u32, levels: u32): u32 {
  if (noteValue(key, get(shape, ShapeRecord.ExtraKey), member, levels) === DOUBT) return DOUBT;
  return noteValue(value, get(shape, ShapeRecord.Extra), member + SLOT_BYTES, levels);
}

/** For an object of which no field is wanted. */
function listMembers(start: u32, shape: u32, object: u32, levels: u32): u32 {
  let link = get(object, Slot.Start) + Body.Members * 4;
  let count: u32 = 0;
  let at = skipSpace(start + 1);
  while (count > 0 || byteAt(at) !== Byte.CloseBrace) {
    const member = tape;
    if (byteAt(at) !== Byte.Quote || overflows(2 * SLOT_BYTES)) return DOUBT;
    store<u32>(link, member);
    link = member + Slot.Next * 4;
    count++;
    at = skipSpace(skipColon(noteString(at + 1, get(shape, ShapeRecord.ExtraKey), member)));
    at = noteValue(at, get(shape, ShapeRecord.Extra), member + SLOT_BYTES, levels - 1);
    if (byteAt(at) !== Byte.Comma) {
      at = skipSpace(at);
      if (byteAt(at) === Byte.CloseBrace) break;
      if (byteAt(at) !== Byte.Comma) return DOUBT;
    }
    at = skipSpace(at + 1);
  }
  store<u32>(link, 0);
  set(object, Slot.Length, count);
  return at + 1;
}

/** A repeated key overwrites its field's slot, as in `JSON.parse`. */
export function noteObject(start: u32, shape: u32, object: u32, levels: u32): u32 {
  const body = tape;
  const fields = body + BODY_BYTES;
  if (levels === 0 || overflows(BODY_BYTES + get(shape, ShapeRecord.FieldCount) * SLOT_BYTES)) return DOUBT;
  fill(object, Kind.Object, body, 0);
  if (!wants(shape, Want.Fields)) {
    if (get(shape, Owner.Options) !== 0) {
      return finishBody(body, start, noteOption(start, shape, object, levels), shape);
    }
    const isListed = get(shape, ShapeRecord.Extra) !== 0 && !wants(shape, ignored);
    return finishBody(
      body,
      start,
      isListed ? listMembers(start, shape, object, levels) : passContainer(start, shape, levels),
      shape,
    );
  }
  for (let slot = fields; slot < tape; slot += SLOT_BYTES) set(slot, Slot.Kind, Kind.Missing);
  // Where the pointer to the next listed member goes, if they are listed.
  let link: u32 = get(shape, ShapeRecord.Extra) === 0 ? 0 : body + Body.Members * 4;
  // Where the guess for the next member is kept.
  let guessLink = shape + Owner.FirstGuess * 4;
  const laterTag = tagOf(shape);
  let tag = laterTag | IS_FIRST;
  let at = start;
  while (true) {
    let guess = load<u32>(guessLink);
    if (!isGuessed(at, guess, tag)) {
      guess = findMember(at, tag, get(shape, Owner.Fields), guessLink);
      if (guess === 0) return DOUBT;
    }
    const before = at;
    at = passGuess(at, guess);
    const field = get(guess, Guess.Field);
    if (field === Member.None) break;
    guessLink = guess + Guess.Next * 4;
    tag = laterTag;
    at = skipSpace(at);
    const first = byteAt(at);

    let member: u32 = 0;
    // A field is listed where it first stands.
    if (
      link !== 0 &&
      (field === 0 || get(fields + get(field, Entry.Number) * SLOT_BYTES, Slot.Kind) === Kind.Missing)
    ) {
      member = tape;
      if (overflows(field !== 0 ? SLOT_BYTES : 2 * SLOT_BYTES)) return DOUBT;
      store<u32>(link, member);
      link = member + Slot.Next * 4;
      if (field !== 0) fill(member, Kind.Field, get(field, Entry.Number), 0);
    }
    if (field !== 0) {
      const child = get(field, Entry.Shape);
      const slot = fields + get(field, Entry.Number) * SLOT_BYTES;
      if (!isOpener(first)) at = noteScalar(at, first, child, slot);
      else if (first === Byte.OpenBrace) at = noteObject(at, child, slot, levels - 1);
      else at = noteArray(at, child, slot, levels - 1);
    } else {
      set(object, Slot.Length, get(object, Slot.Length) + 1);
      if (link !== 0) at = noteExtra(before + get(guess, Guess.Key), at, shape, member, levels - 1);
      else at = isOpener(first) ? passContainer(at, guess, levels - 1) : skipScalar(at, first);
    }
  }
  payOff(shape, at - start);
  if (link !== 0) store<u32>(link, 0);
  return finishBody(body, start, at, shape);
}
