// What can be known of a function, or of a pattern, without running it.
import { memo } from '../schema/memo.js';

/** Not by `String`, which a function can answer for itself. */
export function sourceOf(code: unknown): string {
  return typeof code === 'function' ? Function.prototype.toString.call(code) : '';
}

/** By the grammar, not by `length`, which leaves out defaults and rest parameters. */
export function takesNoInput(code: unknown): boolean {
  const source = sourceOf(code);
  return (
    /^\(\s*\)\s*=>/.test(source) || (/^[\w$\s]+\(\s*\)\s*\{/.test(source) && !/arguments|\[\w+ ?code\]/.test(source))
  );
}

/** A subclass, or another engine such as RE2, matches by rules of its own. */
export function isPlainPattern(pattern: unknown): pattern is RegExp {
  return pattern instanceof RegExp && pattern.test === /./.test && pattern.exec === /./.exec;
}

/**
 * Tells whether code is what `maker` gives to all that it makes, and so has not been wrapped or replaced since. `fresh`
 * has the maker make one more, and gives its code.
 */
export function isAsMade(maker: object, code: readonly unknown[], fresh: () => unknown[]): boolean {
  const known = madeBy(maker);
  if (areAmong(code, known)) return true;
  for (const source of fresh().map(sourceOf)) if (!known.includes(source)) known.push(source);
  return areAmong(code, known);
}

function areAmong(code: readonly unknown[], sources: readonly string[]): boolean {
  for (const each of code) if (!sources.includes(sourceOf(each))) return false;
  return true;
}

const madeBy = /* @__PURE__ */ memo((): string[] => []);
