// Pieces of the patterns for formats. What a library checks by a function can be passed on the bytes by one of these.

export const HEX = '[0-9a-fA-F]';
const BY_FOUR = '(?:[02468][048]|[13579][26])';
const LEAP_YEAR = `(?:\\d\\d(?!00)${BY_FOUR}|${BY_FOUR}00)`;
const MONTH_AND_DAY = '(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31';
const OCTET = '(?:[1-9]?\\d|1\\d\\d|2[0-4]\\d|25[0-5])';

export const DATE = `(?:\\d{4}-(?:${MONTH_AND_DAY})|${LEAP_YEAR}-02-29)`;
export const HOUR_AND_MINUTE = '(?:[01]\\d|2[0-3]):[0-5]\\d';
export const IPV4 = `${OCTET}(?:\\.${OCTET}){3}`;
export const UUID = `${HEX}{8}(?:-${HEX}{4}){3}-${HEX}{12}`;
export const EMAIL = "(?:[\\w'+-]+\\.)*[\\w'+-]*[\\w+-]@(?:[a-zA-Z\\d][a-zA-Z\\d-]*\\.)+[a-zA-Z]{2,}";
