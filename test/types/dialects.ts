import { expectTypeOf } from 'vitest';
import { type Parse, validate, vality } from '../../dist/dialects/guards/index.js';
import { allSteps, createValchecker, type ExecutionResult, min, string } from '../../dist/dialects/steps/index.js';
import { v } from '../../dist/index.js';
import { type InferSchemaType, Interface, Make, Mod } from '../../dist/interface.js';

const field = <const D extends string>(definition: D) => expectTypeOf(Interface({ it: definition }).parse(0));
field('admin|user').toEqualTypeOf<{ it: 'admin' | 'user' }>();
field('number?').toEqualTypeOf<{ it?: number | null | undefined }>();
field('email --> a|b?').toEqualTypeOf<{ it: string }>();
field('string(3,20)[](1,5)').toEqualTypeOf<{ it: string[] }>();
field('string(/^(a|b)\\/)?$/i)!').toEqualTypeOf<{ it: string }>();
field('( a | int(1,) )[]?').toEqualTypeOf<{ it?: ('a' | number)[] | null | undefined }>();
field('=1.0').toEqualTypeOf<{ it: '1.0' }>();
field("=42|true|'a b'|null").toEqualTypeOf<{ it: 42 | true | 'a b' | null }>();
field('record<string, date[]>').toEqualTypeOf<{ it: Record<string, Date[]> }>();
field('any').toEqualTypeOf<{ it: unknown }>();
field('when a=1 *? when b.$in(x,y) *? =x : int : boolean').toEqualTypeOf<{ it: 'x' | number | boolean }>();
field('when a=1 *? int').toEqualTypeOf<{ it?: unknown }>();

const User = Interface({
  id: 'int',
  home: { tags: ['string'] },
  role: Make.unionOptional('a', 'b'),
  kind: Make.const(1),
});
type User = { id: number; home: { tags: string[] }; kind: 1; role?: 'a' | 'b' | null | undefined };
expectTypeOf<InferSchemaType<typeof User>>().toEqualTypeOf<User>();
expectTypeOf(Mod.required(Mod.pick(User, ['role'])).parse(0)).toEqualTypeOf<{ role: 'a' | 'b' }>();
expectTypeOf(Mod.partial(Mod.omit(User, ['home', 'role', 'kind'])).parse(0)).toEqualTypeOf<{
  id?: number | null | undefined;
}>();
expectTypeOf(Mod.merge(User, Interface({ id: 'uuid' })).parse(0).id).toEqualTypeOf<string>();
expectTypeOf(v.streamLines(User, '').toArray()).toEqualTypeOf<Promise<User[]>>();

const model = {
  name: vality.string({ transform: (text) => text.length }),
  'tags?': [vality.date],
  role: ['a', 1],
  pair: vality.tuple(null, vality.boolean),
} as const;
expectTypeOf<Parse<typeof model>>().toEqualTypeOf<{
  name: number;
  role: 'a' | 1;
  pair: [null, boolean];
  tags?: Date[];
}>();
expectTypeOf(validate(vality.dict(vality.string, vality.enum('a', vality.number)), 0).data).toEqualTypeOf<
  Record<string, 'a' | number> | undefined
>();
expectTypeOf(v.array(vality.object({ a: vality.optional(vality.string) })).parse(0)).toEqualTypeOf<
  { a?: string | undefined }[]
>();
// @ts-expect-error: that is an option of numbers
vality.string({ min: 1 });

const s = createValchecker({ steps: allSteps });
const row = s.object({ words: s.string().toTrimmed().toSplitted(' '), n: [s.looseNumber().min(1)] });
expectTypeOf(row.execute(0)).toEqualTypeOf<ExecutionResult<{ words: string[]; n?: number }>>();
const later = s.array(s.string().transform(async (text) => text.length));
expectTypeOf(later.execute(0)).toEqualTypeOf<ExecutionResult<number[]> | Promise<ExecutionResult<number[]>>>();
expectTypeOf<v.infer<typeof later>>().toEqualTypeOf<number[]>();
// @ts-expect-error: a number has nothing to trim
s.number().toTrimmed();

const small = createValchecker({ steps: [string, min] });
small.string().min(1);
// @ts-expect-error: that step was not given
small.string().max(1);

export const warnings: number | undefined = Interface({ id: 'int' }).safeParse({}).warnings?.length;
