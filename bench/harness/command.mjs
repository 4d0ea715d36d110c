/** Reads a script's arguments. Misuse ends the process with the reason and the usage, not a stack trace. */
export function optionsOrExit(readOptions, usage) {
  try {
    const options = readOptions(process.argv.slice(2));
    if (!options.help) return options;
    console.log(usage);
    process.exit(0);
  } catch (error) {
    console.error(`${error.message}\n\n${usage}`);
    process.exit(2);
  }
}

/** Reads the value of a flag, naming the flag if it is no positive number. */
export function positiveNumber(flag, text) {
  const value = Number(text);
  if (!(value > 0 && Number.isFinite(value))) throw new RangeError(`--${flag} takes a positive number, not "${text}"`);
  return value;
}
