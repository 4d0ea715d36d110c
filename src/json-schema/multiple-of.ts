import { Guard } from 'typebox/guard';

/** A number's shortest decimal form, as digits times a power of ten. */
function decimalOf(value: number): [digits: bigint, exponent: number] {
  const [mantissa, exponent] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/** TypeBox allows a fixed error, which large amounts exceed: to it 1234567.89 is no multiple of 0.01. */
export function isMultipleOf(value: number, step: number): boolean {
  if (Guard.IsMultipleOf(value, step)) return true;
  if (Number.isSafeInteger(value) && Number.isSafeInteger(step)) return false;
  const [[digits, exponent], [stepDigits, stepExponent]] = [decimalOf(value), decimalOf(step)];
  return exponent >= stepExponent && (digits * 10n ** BigInt(exponent - stepExponent)) % stepDigits === 0n;
}
