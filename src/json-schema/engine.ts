import { Check, Errors, type XSchema } from 'typebox/schema';
import { Settings } from 'typebox/system';
import { TooDeep } from '../schema/interpret/depth.js';
import type { IssueData } from '../schema/issues.js';
import { isMembers } from '../schema/values.js';
import type { JsonSchema } from './dialects.js';
import { type Failure, issuesFrom } from './issues.js';
import type { Linker } from './linker.js';

// Enough for 100 issues: TypeBox also reports each failure's parents.
const MAX_ERRORS = 300;
// Explaining tries every option of every choice, which doubles with each level of a recursive one.
const MAX_CHOICES_EXPLAINED = 50_000;

class TooManyChoices extends Error {}

function withoutPrototypes(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutPrototypes);
  if (!isMembers(value)) return value;
  const members = Object.entries(value).map(([key, member]) => [key, withoutPrototypes(member)]);
  return Object.setPrototypeOf(Object.fromEntries(members), null);
}

/** TypeBox, which defines what the keywords mean, over one linked graph. It generates no code here. */
export class Engine {
  readonly #hidesPrototypes: boolean;
  #choicesLeft = Number.POSITIVE_INFINITY;

  constructor(linker: Linker) {
    this.#hidesPrototypes = linker.namesInherited;
    for (const schema of linker.schemas) {
      for (const keyword of ['anyOf', 'oneOf'].filter((each) => each in schema)) {
        const options = schema[keyword];
        // TypeBox offers no way to stop it, but it has to read the keyword.
        const get = (): unknown => {
          if (--this.#choicesLeft < 0) throw new TooManyChoices();
          return options;
        };
        Object.defineProperty(schema, keyword, { get, enumerable: true });
      }
    }
  }

  passes(schema: JsonSchema, value: unknown): boolean {
    return this.#run(value, (input) => Check(schema as XSchema, input));
  }

  /** None if the value is valid. */
  issues(schema: JsonSchema, value: unknown): IssueData[] {
    const { maxErrors } = Settings.Get();
    const failuresOf = (part: JsonSchema, input: unknown): Failure[] =>
      this.#run(input, (bare) => Errors(part as XSchema, bare)[1] as Failure[]);
    // The setting is global, so it is put back for whoever else uses TypeBox.
    Settings.Set({ maxErrors: MAX_ERRORS });
    this.#choicesLeft = MAX_CHOICES_EXPLAINED;
    try {
      return issuesFrom(schema, value, failuresOf);
    } catch (error) {
      if (!(error instanceof TooManyChoices)) throw error;
    } finally {
      Settings.Set({ maxErrors });
      this.#choicesLeft = Number.POSITIVE_INFINITY;
    }
    return this.passes(schema, value)
      ? []
      : [{ code: 'custom', message: 'Invalid, with too many nested choices to say where' }];
  }

  #run<T>(value: unknown, validate: (input: unknown) => T): T {
    try {
      return validate(this.#hidesPrototypes ? withoutPrototypes(value) : value);
    } catch (error) {
      throw error instanceof RangeError ? new TooDeep() : error;
    }
  }
}
