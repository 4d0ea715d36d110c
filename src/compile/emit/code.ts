/**
 * A piece of JavaScript. Pieces are made only by the functions here, and none takes a plain string but `quoted`, so a
 * user's key, literal or pattern can enter a program only as a string literal or as a constant that is passed in.
 */
export class Code {
  private constructor(readonly text: string) {}

  static js(template: TemplateStringsArray, ...parts: readonly Part[]): Code {
    return new Code(template.reduce((text, piece, index) => text + textOf(parts[index - 1]) + piece));
  }

  static quoted(text: string): Code {
    return new Code(JSON.stringify(text));
  }
}

/** An array is a list of lines. `false` and `undefined` are nothing, for conditional parts. */
export type Part = Code | number | false | undefined | readonly Part[];

function textOf(part: Part): string {
  if (part instanceof Code) return part.text;
  if (typeof part === 'number') return String(part);
  return Array.isArray(part) ? part.map(textOf).join('\n') : '';
}

export const { js, quoted } = Code;

function joined(parts: readonly Code[], separator: Code): Code {
  return parts.length === 0 ? js`` : parts.reduce((all, part) => js`${all}${separator}${part}`);
}

export const allOf = (conditions: readonly Code[]): Code => joined(conditions, js` && `);
export const listed = (parts: readonly Code[]): Code => joined(parts, js`, `);

/** Lays the program out by its braces, for whoever has to debug it. */
export function indented({ text }: Code): string {
  let depth = 0;
  const lines: string[] = [];
  for (const untrimmed of text.split('\n')) {
    const line = untrimmed.trim();
    if (line.startsWith('}')) depth--;
    if (line) lines.push('  '.repeat(depth) + line);
    if (line.endsWith('{')) depth++;
  }
  return lines.join('\n');
}
