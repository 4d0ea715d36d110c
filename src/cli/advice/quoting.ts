/** As a POSIX shell would take it. */
export const shellWord = (text: string): string =>
  /^[\p{L}\p{N}_@%+=:,./-][\p{L}\p{N}_@%+=:,./#-]*$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
