import { Guard } from 'typebox/guard';
import type { SchemaObject } from './dialects.js';

/** Where a linked schema keeps `multipleOf`: under a name that TypeBox passes over. */
export const STEP = 'decimalMultipleOf';

/** A number's shortest decimal form, as digits times a power of ten. */
function decimalOf(value: number): [digits: bigint, exponent: number] {
  const [mantissa, exponent] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/** TypeBox allows a fixed error, which large amounts exceed: to it 1234567.89 is no multiple of 0.01. */
export function isMultipleOf(value: number, step: number): boolean {
  if (Guard.IsMultipleOf(value, step)) return true;
  const [[digits, exponent], [stepDigits, stepExponent]] = [decimalOf(value), decimalOf(step)];
  return exponent >= stepExponent && (digits * 10n ** BigInt(exponent - stepExponent)) % stepDigits === 0n;
}

export function takeOverMultipleOf(linked: SchemaObject): void {
  const step = linked.multipleOf;
  if (typeof step !== 'number') return;
  delete linked.multipleOf;
  linked[STEP] = step;
  const check = (value: unknown): boolean => typeof value !== 'number' || isMultipleOf(value, step);
  // TypeBox's hook for rules of one's own. It is not enumerable, so that it is no keyword to the lowering.
  Object.defineProperty(linked, '~refine', { value: [{ check, error: () => STEP }] });
}
