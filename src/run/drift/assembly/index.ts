// The walker. It goes over an item that is known to be JSON, and counts each key at each place. It knows no schema: for a
// place or a key that is new, it asks.
import { Byte } from '../../../scan/byte';
import { Address, KeyRecord, Link, PlaceRecord, Room, TypeBit } from '../layout';
import { byteAt, containerEnd, scalarEnd, skipSpace, stringEnd } from './ends';

declare function linkOf(place: u32, isObject: bool): u32;
/** Makes the `KeyRecord`. */
declare function addKey(place: u32, start: u32, end: u32): u32;

// @inline
function get(record: u32, field: u32): u32 {
  return load<u32>(record + 4 * field);
}

// @inline
function set(record: u32, field: u32, value: u32): void {
  store<u32>(record + 4 * field, value);
}

// @inline
function standsAt(key: u32, at: u32): bool {
  const length = get(key, KeyRecord.Length);
  let same: u32 = 0;
  let more: u32 = 16;
  while (more === 16 && same < length) {
    const differences = i8x16.ne(v128.load(at + same), v128.load(key + same, 4 * KeyRecord.Text));
    more = ctz(i8x16.bitmask(differences) | 0x10000);
    same += more;
  }
  return same >= length;
}

function findKey(place: u32, start: u32): u32 {
  const end = stringEnd(start);
  let hash = place;
  for (let at = start; at < end; at++) hash = (hash ^ byteAt(at)) * 0x01000193;
  const bucket = Address.Buckets + 4 * ((hash ^ (hash >>> 15)) & (Room.Buckets - 1));
  let key = load<u32>(bucket);
  while (key !== 0 && !(get(key, KeyRecord.Owner) === place && standsAt(key, start))) key = get(key, KeyRecord.Chain);
  if (key !== 0) return key;
  key = addKey(place, start, end);
  set(key, KeyRecord.Chain, load<u32>(bucket));
  store<u32>(bucket, key);
  return key;
}

// @inline
function typeAt(first: u32): u32 {
  if (first === Byte.Quote) return TypeBit.String;
  if (first <= <u32>Byte.Nine) return TypeBit.Number;
  if (first === Byte.OpenBrace) return TypeBit.Object;
  if (first === Byte.OpenBracket) return TypeBit.Array;
  return first === Byte.LowerN ? TypeBit.Null : TypeBit.Boolean;
}

/** Gives the value's end. */
// @inline
function walkValue(at: u32, place: u32, levels: u32): u32 {
  const first = byteAt(at);
  if (first === Byte.Quote) return stringEnd(at);
  return (first | Byte.CaseBit) === Byte.OpenBrace ? walk(at, place, levels) : scalarEnd(at);
}

/** For an object or an array. Gives its end. */
export function walk(start: u32, place: u32, levels: u32): u32 {
  if (place === Link.Nowhere || levels === 0) return containerEnd(start);
  const isObject = byteAt(start) === Byte.OpenBrace;
  const field = isObject ? PlaceRecord.Members : PlaceRecord.Elements;
  if (get(place, field) === Link.NotAsked) set(place, field, linkOf(place, isObject));
  const link = get(place, field);
  if (link === Link.Nowhere) return containerEnd(start);
  let at = skipSpace(start + 1);
  if ((byteAt(at) | Byte.CaseBit) === Byte.CloseBrace) return at + 1;
  let guess = place + 4 * PlaceRecord.FirstKey;
  while (true) {
    let inner = link;
    if (link === Link.ByKey) {
      let key = load<u32>(guess);
      if (key === 0 || !standsAt(key, at)) {
        key = findKey(place, at);
        store<u32>(guess, key);
      }
      guess = key + 4 * KeyRecord.Next;
      at = skipSpace(skipSpace(at + get(key, KeyRecord.Length)) + 1);
      inner = get(key, KeyRecord.Value);
      if (inner === Link.Nowhere) {
        set(key, KeyRecord.Count, get(key, KeyRecord.Count) + 1);
        set(key, KeyRecord.Types, get(key, KeyRecord.Types) | typeAt(byteAt(at)));
      }
    } else if (isObject) at = skipSpace(skipSpace(stringEnd(at)) + 1);
    at = skipSpace(walkValue(at, inner, levels - 1));
    if (byteAt(at) !== Byte.Comma) return at + 1;
    at = skipSpace(at + 1);
  }
}
