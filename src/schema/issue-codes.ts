const CODES = [
  'invalid_type',
  'invalid_literal',
  'custom',
  'invalid_union',
  'invalid_union_discriminator',
  'invalid_enum_value',
  'unrecognized_keys',
  'invalid_arguments',
  'invalid_return_type',
  'invalid_date',
  'invalid_string',
  'too_small',
  'too_big',
  'invalid_intersection_types',
  'not_multiple_of',
  'not_finite',
  'invalid_json',
  'invalid_encoding',
  'item_too_large',
  'item_too_deep',
  'unsafe_integer',
  'error_event',
  'duplicate_key',
  'duplicate',
  'missing_key',
  // Only from schemas of Zod 4.
  'invalid_format',
  'invalid_value',
  'invalid_key',
  'invalid_element',
] as const;

export type ValIssueCode = (typeof CODES)[number];

export const ValIssueCode = /* @__PURE__ */ Object.freeze(
  /* @__PURE__ */ Object.fromEntries(/* @__PURE__ */ CODES.map((code) => [code, code])),
) as {
  readonly [Code in ValIssueCode]: Code;
};

export type PathKey = string | number;
export type Primitive = string | number | bigint | boolean | symbol | null | undefined;
export type StringValidation =
  string | { includes: string; position?: number | undefined } | { startsWith: string } | { endsWith: string };

interface Bound {
  type: 'string' | 'number' | 'bigint' | 'date' | 'array' | 'set' | 'object';
  inclusive: boolean;
  exact?: boolean;
}

/** `Nested` is the error class, which holds issues itself. */
export type IssueFields<Nested> =
  | { code: 'invalid_type'; expected: string; received: string }
  | { code: 'invalid_literal'; expected: unknown; received: unknown }
  | { code: 'custom'; params?: Record<string, unknown> }
  | { code: 'invalid_union'; unionErrors: Nested[] }
  | { code: 'invalid_union_discriminator'; options: Primitive[] }
  | { code: 'invalid_enum_value'; options: unknown[]; received: unknown }
  | { code: 'unrecognized_keys'; keys: string[] }
  | { code: 'invalid_arguments'; argumentsError: Nested }
  | { code: 'invalid_return_type'; returnTypeError: Nested }
  | { code: 'invalid_date' }
  | { code: 'invalid_string'; validation: StringValidation }
  | ({ code: 'too_small'; minimum: number | bigint } & Bound)
  | ({ code: 'too_big'; maximum: number | bigint } & Bound)
  | { code: 'invalid_intersection_types' }
  | { code: 'not_multiple_of'; multipleOf: number | bigint }
  | { code: 'not_finite' }
  | { code: 'invalid_json' }
  | { code: 'invalid_encoding' }
  | { code: 'error_event' }
  | { code: 'duplicate_key'; key: string }
  | { code: 'duplicate'; firstLine: number; firstFile?: string }
  | { code: 'missing_key' }
  | { code: 'item_too_large'; maximum: number }
  | { code: 'item_too_deep'; maximum: number }
  | { code: 'unsafe_integer'; received: string }
  | { code: 'invalid_format'; format: string; pattern?: string }
  | { code: 'invalid_value'; values: Primitive[] }
  | { code: 'invalid_key' | 'invalid_element'; origin: string; issues: unknown[] };
