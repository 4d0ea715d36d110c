/** Many published patterns have needless escapes, such as `\-`, which the `u` flag forbids. */
export function compilePattern(source: string): RegExp {
  try {
    return new RegExp(source, 'u');
  } catch {
    return new RegExp(source);
  }
}
