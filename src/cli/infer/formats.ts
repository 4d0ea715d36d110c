import { Get as formatNamed } from 'typebox/format';
import { FORMATS } from '../../schema/checks/formats.js';

export interface StringFormat {
  /** Its name in JSON Schema. */
  readonly name: string;
  readonly accepts: (text: string) => boolean;
}

const LONGEST_FORMATTED = 2048;

/** A format is claimed only if both notations accept the text, since they differ at the edges. */
function format(name: string, passes: (text: string) => boolean): StringFormat {
  const standard = formatNamed(name) as (text: string) => boolean;
  return { name, accepts: (text) => text.length <= LONGEST_FORMATTED && passes(text) && standard(text) };
}

const isUrl = FORMATS.url().passes;

export const STRING_FORMATS = [
  format('date-time', FORMATS.datetime({ offset: true }).passes),
  format('date', FORMATS.date().passes),
  format('uuid', FORMATS.uuid().passes),
  format('email', FORMATS.email().passes),
  format('ipv4', FORMATS.ip({ version: 'v4' }).passes),
  format('ipv6', FORMATS.ip({ version: 'v6' }).passes),
  // Without the slashes, `note: call back` would be a URL.
  format('uri', (text) => /^[a-z]+:\/\//.test(text) && isUrl(text)),
];
