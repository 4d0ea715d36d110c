// The signatures of the calls, and what the compiler says of a wrong one. `test/types/mistakes.ts` has the messages.
import type { AnySchema, ItemOutput, ItemSchema } from '../../schema/builders/types.js';
import type { ValError } from '../../schema/error.js';
import type { EventLabels } from '../framing/framer.js';
import type { StreamResult } from '../result/result.js';
import type { InputArgument } from '../source/input.js';
import type { At, DocumentPath, StepsOf, Without } from './document-types.js';
import type { DocumentOptions, EventOptions, LineOptions, StreamOptions } from './options.js';
import type { ErrorUnder, ZodOutput } from './zod-types.js';

type Valid<S extends ItemSchema> = ItemOutput<S> & ZodOutput<S>;

type ItemOf<Collection> = unknown extends Collection
  ? unknown
  : Collection extends readonly (infer Element)[]
    ? Element
    : Collection extends Partial<Record<infer Key, unknown>>
      ? [key: Key, value: Required<Collection>[Key]]
      : unknown;

/** By the schema's parts where it shows them, since the compiler cannot take apart an output that is generic. */
type ItemIn<S extends ItemSchema> = 0 extends 1 & S
  ? unknown
  : S extends
        | { type: 'record'; key: infer Key extends ItemSchema; value: infer Value extends ItemSchema }
        | { keySchema: infer Key extends ItemSchema; valueSchema: infer Value extends ItemSchema }
    ? [key: Valid<Key>, value: Valid<Value>]
    : S extends { element: infer Element extends ItemSchema; nonempty: unknown }
      ? Valid<Element>
      : ItemOf<ItemOutput<S>>;

/** The paths of a member's issues begin at its value. */
type ErrorIn<S extends ItemSchema> = S extends { element: infer Part extends ItemSchema }
  ? ErrorUnder<Part, Valid<Part>>
  : ErrorUnder<S, ItemOutput<S> extends readonly (infer Item)[] ? Item : ItemOutput<S>[keyof ItemOutput<S>]>;

type WrapIt = 'v.stream takes a plain array or record. Wrap the item in an array, or use v.streamLines for NDJSON';

/** The schemas that are no collection if this is their output. */
type RefusedWith<Out> = unknown extends Out
  ? never
  : [Out] extends [string | number | boolean | bigint]
    ? unknown
    :
        | ([Out] extends [object] ? never : { unwrap: unknown } | { def: { innerType: unknown } })
        // Of ArkType's types, only arrays are streamed.
        | ([Out] extends [readonly unknown[]] ? never : { expression: string; infer: unknown });

/**
 * What `v.stream` is certain to refuse: objects, unions, optional arrays and scalars. It goes by the members of the
 * schema, since by its output a record with an enum for keys is an object too.
 */
type NoCollection<S> =
  | { shape: object }
  | { entries: object }
  | { options: readonly unknown[] }
  | { wrapped: object }
  | { removeDefault: unknown }
  | (S extends ItemSchema ? RefusedWith<ItemOutput<S>> : never);

/**
 * Where `S` is a type parameter the compiler cannot decide, and goes by the branches that are not `any`. So a generic
 * wrapper passes, as it would not if the message stood here.
 */
// biome-ignore lint/suspicious/noExplicitAny: see above. It is only an index, and no value gets this type.
type Fitness<S> = 0 extends 1 & S ? 'passes' : [S] extends [NoCollection<S>] ? any : 'passes';

/** Demands a member of a refused schema, whose name is the message. */
type Streamable<S> = { [Key in { passes: never; [refused: string]: WrapIt }[Fitness<S>]]: unknown };

type IsParsed = 'The input must be a response, a stream, bytes or text. For a parsed value, use safeParse';
type NoSchema = "The first argument must be a schema. For a JSON Schema, use fromJSONSchema of 'jsonweir/json-schema'";

/** What the first argument should have been, or the message. `Second` is `undefined` if there is none. */
type FirstArgument<First, Second, Refused> = [First] extends [ItemSchema]
  ? [First] extends [Refused]
    ? WrapIt
    : [Second] extends [undefined]
      ? 'The input must be given too, after the schema'
      : First
  : [Second] extends [ItemSchema]
    ? 'The schema comes first, then the input'
    : [First] extends [InputArgument]
      ? InputArgument
      : [Second] extends [InputArgument]
        ? NoSchema
        : InputArgument;

/** `Second` stands in a branch only so that it is inferred. */
type SecondArgument<First, Second, Options> = [Second] extends [undefined]
  ? [second?: Second]
  : [First] extends [ItemSchema]
    ? [
        input: [Second] extends [readonly unknown[]]
          ? [Second] extends [InputArgument]
            ? Second
            : IsParsed
          : InputArgument,
      ]
    : [options?: Options];

/** A signature that takes nothing new, and words the error for both forms of a call. */
type Explanation<Options, Around, Takes extends 'item' | 'collection'> = <First, Second = undefined>(
  first: FirstArgument<First, Second, Takes extends 'item' ? never : NoCollection<First>>,
  ...second: SecondArgument<First, Second, Options>
) => StreamResult<unknown, Around, Around>;

/** TypeScript 7 shows only the last overload that fails. 5.9 lists them all, unless there are more than three. */
interface LastOverloads<Options, Around, Takes extends 'item' | 'collection'>
  extends Explanation<Options, Around, Takes>,
    Explanation<Options, Around, Takes>,
    Explanation<Options, Around, Takes> {}

type ItemAt<S extends ItemSchema, Path extends DocumentPath> = ItemOf<At<ItemOutput<S>, StepsOf<Path>>>;

type WithCollection = <S extends ItemSchema, Envelope extends AnySchema = never, Header extends AnySchema = never>(
  schema: S & Streamable<S>,
  input: InputArgument,
  options?: DocumentOptions<Envelope, Header, ErrorIn<S>>,
) => StreamResult<ItemIn<S>, Valid<Envelope>, Valid<Header>, ErrorIn<S>>;

/** Three times, as in `LastOverloads`, so that this is the signature that words a mistake in three arguments. */
export interface CollectionCall
  extends WithCollection,
    WithCollection,
    WithCollection,
    LastOverloads<DocumentOptions, unknown, 'collection'> {
  <
    S extends ItemSchema & ({ shape: object } | { entries: object }),
    const Path extends DocumentPath,
    Header extends AnySchema = never,
  >(
    document: S,
    input: InputArgument,
    options: DocumentOptions<never, Header, ErrorUnder<S, ItemAt<S, Path>>> & { path: Path },
  ): StreamResult<
    ItemAt<S, Path>,
    Without<ItemOutput<S>, StepsOf<Path>>,
    Valid<Header>,
    ErrorUnder<S, ItemAt<S, Path>>
  >;
  <Envelope extends AnySchema = never, Header extends AnySchema = never>(
    input: InputArgument,
    options?: DocumentOptions<Envelope, Header>,
  ): StreamResult<unknown, Valid<Envelope>, Valid<Header>>;
}

interface OptionsOf<Failure extends ValError = ValError> {
  lines: LineOptions<Failure>;
  values: StreamOptions<Failure>;
  events: EventOptions<Failure>;
}

export type ItemFormat = keyof OptionsOf;

type LabelsOf<Format extends ItemFormat> = Format extends 'events' ? EventLabels : unknown;

export interface ItemCall<Format extends ItemFormat> extends LastOverloads<OptionsOf[Format], undefined, 'item'> {
  <S extends ItemSchema>(
    schema: S,
    input: InputArgument,
    options?: OptionsOf<ErrorUnder<S, Valid<S>>>[Format],
  ): StreamResult<Valid<S>, undefined, undefined, ErrorUnder<S, Valid<S>>, LabelsOf<Format>>;
  (
    input: InputArgument,
    options?: OptionsOf[Format],
  ): StreamResult<unknown, undefined, undefined, ValError, LabelsOf<Format>>;
}
