// Generated code remembers no verdicts. These say where that would make it go over a value again and again.
import { DRAFT_2020, forEachSubschema } from './dialects.js';
import { isSchemaObject, type JsonSchema, type SchemaObject } from './json.js';
import { inPlace } from './shapes.js';

function subschemasOf(schema: SchemaObject): SchemaObject[] {
  const found: JsonSchema[] = [];
  forEachSubschema(schema, DRAFT_2020, (part) => found.push(part));
  return found.filter(isSchemaObject);
}

interface Facts {
  readonly parts: readonly SchemaObject[];
  /** Whether it may go into a value to any depth. */
  isDeep: boolean;
  /** How often it may go over one part of a value, recursion and choices aside. */
  passes: number;
}

export class Costs {
  readonly #facts = new Map<SchemaObject, Facts>();
  readonly #isUnexplored: (schema: SchemaObject) => boolean;

  /** What `isUnexplored` is taken to be deep, and to lead back to every schema that leads to it. */
  constructor(isUnexplored: (schema: SchemaObject) => boolean) {
    this.#isUnexplored = isUnexplored;
  }

  isDeep(schema: JsonSchema): boolean {
    return isSchemaObject(schema) && this.#factsOf(schema).isDeep;
  }

  passesOf(schema: SchemaObject): number {
    return this.#factsOf(schema).passes;
  }

  isRecursive(schema: SchemaObject): boolean {
    const found = new Set(this.#factsOf(schema).parts);
    for (const each of found) {
      if (each === schema || this.#isUnexplored(each)) return true;
      for (const part of this.#factsOf(each).parts) if (this.isDeep(part)) found.add(part);
    }
    return false;
  }

  /** Parts come first. The way down is a list, since a chain of references can be longer than the stack allows. */
  #factsOf(root: SchemaObject): Facts {
    const way: { schema: SchemaObject; unseen: SchemaObject[] }[] = [];
    const enter = (schema: SchemaObject): void => {
      if (this.#facts.has(schema)) return;
      const isUnexplored = this.#isUnexplored(schema);
      const parts = isUnexplored ? [] : subschemasOf(schema);
      // What a part sees that leads back here.
      this.#facts.set(schema, { parts, isDeep: true, passes: 1 });
      if (!isUnexplored) way.push({ schema, unseen: [...parts].reverse() });
    };
    enter(root);
    for (let last = way.at(-1); last; last = way.at(-1)) {
      const next = last.unseen.pop();
      if (next) enter(next);
      else {
        way.pop();
        this.#conclude(last.schema);
      }
    }
    return this.#facts.get(root) as Facts;
  }

  #conclude(schema: SchemaObject): void {
    const facts = this.#factsOf(schema);
    const most = (parts: readonly JsonSchema[]): number =>
      parts.filter(isSchemaObject).reduce((passes, part) => Math.max(passes, this.passesOf(part)), 0);
    const beside = new Set(inPlace(schema));
    const groups = [
      facts.parts.filter((part) => !beside.has(part)),
      ...((schema.allOf ?? []) as JsonSchema[]).map((part) => [part]),
      ...([schema.anyOf ?? [], schema.oneOf ?? []] as JsonSchema[][]),
    ];
    facts.passes = Math.max(
      1,
      groups.reduce((sum, group) => sum + most(group), 0),
    );
    facts.isDeep = facts.parts.some((part) => this.isDeep(part)) || schema.uniqueItems === true;
  }
}
