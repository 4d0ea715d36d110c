// The scanner. It checks JSON and UTF-8, and either notes on a tape what a shape asks for, or holds items to rules. It
// never says why it stops: whatever it does not vouch for is looked at again in JavaScript.
import { Byte } from '../byte';
import { Item, Limit, Report, Separator, Slot, Task, Want } from '../layout';
import { checkValue } from './check';
import { byteAt, DOUBT, overflows, report, set, tape, useTape } from './memory';
import { fillNumberTables } from './numbers';
import { beginBatch } from './repeats';
import { skipEntries } from './skip';
import { countLinesFrom, lineEnds, skipAnySpace, skipColon, skipSpace } from './space';
import { fillStringTables } from './strings';
import { ignoreWants, noteObject, noteValue } from './values';
import { setCopying } from './verbatim';

export { findValue } from './find';

fillNumberTables();
fillStringTables();

let tapeStart: u32 = 0;
let tapeLimit: u32 = 0;

export function placeTape(start: u32, end: u32, notesWhole: bool): void {
  ignoreWants(notesWhole ? 0 : Want.Whole);
  tapeStart = start;
  tapeLimit = end;
}

/** Where the line ends that a value has ended on, or DOUBT if more stands on it. */
// @inline
function lineEndAfter(valueEnd: u32, finalEnd: u32): u32 {
  if (byteAt(valueEnd) === Byte.LineFeed) return valueEnd;
  const at = skipAnySpace(valueEnd, false);
  return byteAt(at) === Byte.LineFeed || byteAt(at) === Byte.CarriageReturn || at === finalEnd ? at : DOUBT;
}

/** Whether the value at `start` is certain to end at `end`. A number may go on in the next chunk, or in a letter. */
// @inline
function isOver(start: u32, end: u32, finalEnd: u32): bool {
  if (byteAt(start) > <u32>Byte.Nine || byteAt(start) === Byte.Quote || end === finalEnd) return true;
  const next = byteAt(end);
  const isSpace = next === Byte.Space || next === Byte.Tab || next === Byte.LineFeed || next === Byte.CarriageReturn;
  return isSpace || next === Byte.Comma || (next | Byte.CaseBit) === Byte.CloseBrace;
}

/** From the end of one item to the start of the next one, or of its key. */
// @inline
function skipSeparator(end: u32, separator: Separator): u32 {
  if (separator === Separator.LineEnd) {
    if (byteAt(end) !== Byte.LineFeed || byteAt(end + 1) <= <u32>Byte.Space) return skipAnySpace(end, true);
    countLinesFrom(lineEnds + 1, false);
    return end + 1;
  }
  const at = skipSpace(end);
  if (separator === Separator.Space) return at;
  const mark = separator === Separator.RecordMark ? Byte.RecordSeparator : Byte.Comma;
  return byteAt(at) === mark ? skipSpace(at + 1) : DOUBT;
}

/**
 * Scans items from `first` on, until `budget` bytes of tape are used, and gives how many. `finalEnd` is the end of the
 * data if nothing can follow it, and otherwise -1. For any task but `Note`, `shape` is a rule.
 */
export function scanItems(
  first: u32,
  finalEnd: u32,
  separator: Separator,
  shape: u32,
  keyShape: u32,
  mostItems: u32,
  maxItemBytes: u32,
  levels: u32,
  budget: u32,
  task: Task,
): u32 {
  useTape(tapeStart, tapeLimit);
  countLinesFrom(0, separator !== Separator.LineEnd);
  beginBatch();
  setCopying(task === Task.Copy);
  report(Report.HasLargeNumber, 0);
  report(Report.WasRefused, 0);
  report(Report.Misses, 0);
  let count: u32 = 0;
  let start = first;
  while (count < mostItems) {
    const item = tape;
    if (overflows(Item.Size * 4)) break;
    if (count > 0 && separator === Separator.CommaAndKey) {
      const keyEnd = byteAt(start) === Byte.Quote ? noteValue(start, keyShape, item + Item.Key * 4, 0) : DOUBT;
      if (keyEnd - start > maxItemBytes) break;
      start = skipSpace(skipColon(keyEnd));
    }
    report(Report.StoppedAt, start);
    set(item, Item.Start, start);
    set(item, Item.StartLine, lineEnds);
    const isObject = byteAt(start) === Byte.OpenBrace;
    let end: u32;
    if (task !== Task.Note) end = checkValue(start, shape, levels);
    else end = isObject ? noteObject(start, shape, item, levels) : noteValue(start, shape, item, levels);
    if (end === DOUBT) break;
    const framedEnd = separator === Separator.LineEnd ? lineEndAfter(end, finalEnd) : end;
    // DOUBT wraps around, and is too long as well.
    if (framedEnd - start > maxItemBytes) break;
    if (!isObject && !isOver(start, end, finalEnd)) break;
    set(item, Item.End, end);
    set(item, Item.EndLine, lineEnds);
    set(item, Slot.Next, tape);
    count++;
    if (tape - tapeStart >= budget) break;
    start = skipSeparator(end, separator);
  }
  report(Report.TapeIsFull, u32(tape > tapeLimit));
  return count;
}

/** Passes over the rest of a container, from the start of an entry, or as far as it can. It leaves the tape alone. */
export function passEntries(start: u32, closer: u32): u32 {
  countLinesFrom(0, true);
  report(Report.StoppedAt, 0);
  report(Report.FewestLevelsLeft, Limit.Depth);
  const end = skipEntries(start, closer, Limit.Depth, false);
  if (end !== DOUBT) report(Report.LineEnds, lineEnds);
  return end;
}
