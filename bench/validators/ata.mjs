import { Validator } from 'ata-validator';

/** Zod exports each format with its pattern, which is the check. */
const withoutFormats = (schema) =>
  JSON.parse(JSON.stringify(schema), (key, value) =>
    key === 'format' && typeof value === 'string' ? undefined : value,
  );

export const validatorOf = (jsonSchema) => new Validator(withoutFormats(jsonSchema), { abortEarly: true });

export function createValidator({ jsonSchema }) {
  const validator = validatorOf(jsonSchema);
  return (item, deliver) => {
    if (validator.isValidObject(item)) deliver(item);
  };
}
