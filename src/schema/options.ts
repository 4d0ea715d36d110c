/** A misspelt option must not be passed over. `advice` says what the options are. */
export function refuseUnknownOptions(options: object, known: readonly string[], advice?: string): void {
  const stray = Object.keys(options).find((name) => !known.includes(name));
  if (stray !== undefined) throw new TypeError(`Unknown option "${stray}"${advice ? `. ${advice}` : ''}`);
}

/** For a method that has only a few. */
export function readOwnOptions<Options extends object>(options: Options, known: readonly string[]): Options {
  const advice = `The options are { ${known.join(', ')} }`;
  if (Object(options) !== options) throw new TypeError(advice);
  refuseUnknownOptions(options, known, advice);
  return options;
}
