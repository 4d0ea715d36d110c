import Ajv from 'ajv';

export function createValidator({ jsonSchema }) {
  const ajv = new Ajv({
    discriminator: true,
    allowUnionTypes: true,
    // `String.length`, as in `v`, instead of a walk over code points.
    unicode: false,
    messages: false,
    // Zod exports each format with its pattern, which is the check.
    validateFormats: false,
    logger: false,
  });
  const isValid = ajv.compile(jsonSchema);
  return (item, deliver) => {
    if (isValid(item)) deliver(item);
  };
}
