import { grouped } from '../terminal.js';

const LONGEST_WHOLE_LIST = 20;
const VALUES_KEPT = 8;
// Messages quote the data, which can be of any length.
const LONGEST_SEARCHED = 200_000;

const VALUE = String.raw`'[^']{0,200}'|"[^"]{0,200}"|-?\d[\d.]{0,30}|null|true|false`;
const VALUES = new RegExp(VALUE, 'g');
const LIST = new RegExp(String.raw`(?:${VALUE})(?:( ?\| ?)(?:${VALUE})){${LONGEST_WHOLE_LIST},}`);

/** Cuts a long list of tags or of an enum's values, as we, Zod and Valibot write it, so that what follows it is seen. */
export function withShortList(message: string): string {
  if (message.length > LONGEST_SEARCHED) return message;
  return message.replace(LIST, (list, bar) => {
    const values = list.match(VALUES) as string[];
    return [...values.slice(0, VALUES_KEPT), `… ${grouped(values.length - VALUES_KEPT)} more`].join(bar);
  });
}
