import { isDigit, opens } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { findLineEnd } from '../../scan/line-end.js';
import { Expect, type SyntaxChecker } from '../../scan/syntax.js';
import { lossyText } from '../../scan/text.js';
import type { Window } from '../../scan/window.js';
import { StreamFailure } from '../errors.js';
import { canExplain, explain, isProse, PREVIEW_BYTES, preview } from './explain.js';
import { Next } from './frame.js';

/** What a value is, by its first byte. */
export function describeValue(byte: number): string | undefined {
  if (byte === Byte.OpenBracket) return 'an array';
  if (byte === Byte.OpenBrace) return 'an object';
  if (byte === Byte.Quote) return 'a string';
  if (byte === Byte.Minus || isDigit(byte)) return 'a number';
  return { n: 'null', t: 'a boolean', f: 'a boolean' }[String.fromCharCode(byte)];
}

/** The failure for the byte at the window's position, or nothing while too little has come to name it. */
export function unexpected(window: Window, state: Expect): StreamFailure | undefined {
  if (!canExplain(window, window.at)) return undefined;
  const reason = `Invalid JSON: ${explain(window.bytes, window.at, state)}`;
  return new StreamFailure('syntax', reason, window.position());
}

export function failOrWait(failure: StreamFailure | undefined): Next.NeedMore {
  if (failure) throw failure;
  return Next.NeedMore;
}

// Only well-known tags, since a log's first line may well begin with `<34>` or `<info>`.
const MARKUP = /^<(!doctype|!--|\?xml|(html|head|body|title|h1|center|div|meta|script|error|pre|br|p)[\s>/])/i;

function previewFailure(window: Window, end: number, what: string): StreamFailure {
  return new StreamFailure('format', `${what}: ${preview(window.bytes, window.at, end)}`, window.position());
}

// These give false if the input does not begin so, and nothing while that is open.

function markupFailure(window: Window): StreamFailure | false | undefined {
  const { at, end, bytes } = window;
  if (bytes[at] !== '<'.charCodeAt(0)) return false;
  const start = lossyText(bytes, at, Math.min(end, at + PREVIEW_BYTES));
  const isMarkup = MARKUP.test(start);
  if (end - at < PREVIEW_BYTES && !window.ended && (isMarkup || !/[\r\n]/.test(start))) return undefined;
  return isMarkup && previewFailure(window, end, 'The input is HTML or XML, not JSON');
}

// Some servers begin with a comment of a few kilobytes, to get through the buffers of proxies.
const LONGEST_PREAMBLE = 8 * 1024;

/** Whether the window begins with server-sent events. */
export function beginsWithEvents({ at, end, bytes, ended }: Window): boolean | undefined {
  if (!':deir'.includes(String.fromCharCode(bytes[at]))) return false;
  const head = lossyText(bytes, at, Math.min(end, at + LONGEST_PREAMBLE)).replace(/\r\n?/g, '\n');
  // A line of NDJSON may be junk that begins like a field, so one such line is not enough.
  const [fields] = /^(?:(?:data|event|id|retry|error)?:[^\n]*(?:\n+|$))*/.exec(head) as RegExpExecArray;
  const isAll = fields === head;
  if (/^data: ?[{["][^\n]*\n\n|^data:[^\n]*\n+(data|event|id|retry)?:/m.test(fields)) return true;
  if (!ended && end - at < LONGEST_PREAMBLE) return /^[a-z]{0,5}$/.test(head.slice(fields.length)) ? undefined : false;
  return isAll && /^data:/m.test(fields);
}

/** For markup and for events. */
export function otherKindFailure(window: Window): StreamFailure | false | undefined {
  const isEvents = beginsWithEvents(window);
  if (isEvents === false) return markupFailure(window);
  return (
    isEvents &&
    new StreamFailure('format', 'The input is server-sent events. Read it with v.streamEvents', window.position())
  );
}

/** For an input that begins with markup or with text. */
export function foreignOpening(window: Window): StreamFailure | false | undefined {
  const markup = otherKindFailure(window);
  if (markup !== false) return markup;
  const { at, bytes } = window;
  if (/^(true|false|null|NaN|Infinity)/.test(lossyText(bytes, at, Math.min(at + 8, window.end)))) return false;
  if (!canExplain(window, at)) return undefined;
  if (!isProse(bytes, at)) return false;
  const lineEnd = findLineEnd(window, at);
  if (lineEnd === window.end && !window.ended && lineEnd - at < PREVIEW_BYTES) return undefined;
  return previewFailure(
    window,
    lineEnd,
    'The input begins with text that is not JSON, such as a title or an error message',
  );
}

export function missingBrackets(window: Window, at = window.at, line = window.line): StreamFailure {
  const reason =
    'Invalid JSON: A comma stands between values. The elements of an array need its brackets: put [ and ] around them, and read that with v.stream';
  return new StreamFailure('syntax', reason, window.position(at, line));
}

const LONGEST_FIRST_VALUE = 64 * 1024;

/** For a comma on the line on which the first value ends. `checker` has been reset to that value's start. */
function commaFailure(window: Window, checker: SyntaxChecker): StreamFailure | false | undefined {
  const result = checker.check(window.end, window.ended);
  let { at } = checker;
  while (window.bytes[at] === Byte.Space) at++;
  if (result === 'broken' || at - window.at >= LONGEST_FIRST_VALUE) return false;
  if (result === 'more' || at === window.end) return window.ended ? false : undefined;
  return window.bytes[at] === Byte.Comma && missingBrackets(window, at, checker.line);
}

/** The failure for a document that does not begin with the `wanted` collection, or nothing while that is unclear. */
export function wrongOpening(window: Window, wanted: string, checker: SyntaxChecker): StreamFailure | undefined {
  const foreign = foreignOpening(window);
  if (foreign !== false) return foreign;
  const byte = window.bytes[window.at];
  const failure = (reason: string): StreamFailure => new StreamFailure('format', reason, window.position());
  if (byte === Byte.RecordSeparator) return failure('The input is an RFC 7464 sequence; read it with v.streamValues');
  const found = describeValue(byte);
  if (!found) return unexpected(window, Expect.Value);
  const comma = commaFailure(window, checker);
  if (comma !== false) return comma;
  const advice =
    byte === Byte.OpenBracket
      ? 'Read its elements with v.array'
      : `Read NDJSON with v.streamLines${byte === Byte.OpenBrace ? ', or name the array inside the object with the path option, or read its members with v.record' : ''}`;
  return failure(`The input begins with ${found}, not ${wanted}. ${advice}`);
}

/** The failure for what follows a complete document. */
export function afterDocument(window: Window): StreamFailure | undefined {
  const byte = window.bytes[window.at];
  if (byte === Byte.Comma) return missingBrackets(window);
  if (!opens(byte)) return unexpected(window, Expect.Nothing);
  const call = window.line === 2 ? 'v.streamLines' : 'v.streamValues';
  const reason = `A second document follows the first. Stream the collections of all as one with the multiple option, or take each document as an item with ${call}`;
  return new StreamFailure('format', reason, window.position());
}
