// FHIR's schema as a generator would write it for each library, with the library's own call for one value.
import * as valibot from 'valibot';
import { z } from 'zod';

const fluent = (library, strictObject) => ({
  ...library,
  strictObject,
  pattern: (pattern) => library.string().regex(pattern),
  optional: (schema) => schema.optional(),
});

function convert({ oneOf, definitions }, library) {
  const named = new Map();
  const resolve = (reference) => {
    const definition = definitions[reference.split('/').at(-1)];
    if (!named.has(reference)) {
      const later = library.lazy(() => named.get(reference));
      named.set(reference, later);
      named.set(reference, schemaOf(definition));
    }
    return named.get(reference);
  };
  const schemaOf = (part) => {
    if (part.$ref) return resolve(part.$ref);
    if (part.oneOf) return library.lazy(() => choice);
    if (part.const) return library.literal(part.const);
    if (part.enum) return library.enum(part.enum);
    if (part.items) return library.array(schemaOf(part.items));
    if (part.type === 'string' && part.pattern) return library.pattern(new RegExp(part.pattern, 'u'));
    if (!part.properties) return library[part.type ?? 'unknown']();
    const fields = Object.entries(part.properties).map(([key, field]) => [
      key,
      part.required?.includes(key) ? schemaOf(field) : library.optional(schemaOf(field)),
    ]);
    return library.strictObject(Object.fromEntries(fields));
  };
  const choice = library.discriminatedUnion('resourceType', oneOf.map(schemaOf));
  return choice;
}

export const LIBRARIES = {
  zod(document) {
    const schema = convert(document, fluent(z, z.strictObject));
    return { schema, parse: (value) => schema.parse(value) };
  },
  valibot(document) {
    const pattern = (pattern) => valibot.pipe(valibot.string(), valibot.regex(pattern));
    const schema = convert(document, {
      ...valibot,
      pattern,
      enum: valibot.picklist,
      discriminatedUnion: valibot.variant,
    });
    return { schema, parse: (value) => valibot.parse(schema, value) };
  },
  v(document, v) {
    const strictObject = (fields) => v.object(fields).strict();
    const schema = convert(document, fluent(v, strictObject));
    return { schema, parse: (value) => schema.parse(value) };
  },
};
