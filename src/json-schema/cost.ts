// Generated code remembers no verdicts. These say where that would make it go over a value again and again.
import { DRAFT_2020, mapSubschemas } from './dialects.js';
import { isSchemaObject, type JsonSchema, type SchemaObject } from './json.js';
import { inPlace } from './shapes.js';

function subschemasOf(schema: SchemaObject): SchemaObject[] {
  const found: JsonSchema[] = [];
  mapSubschemas(schema, DRAFT_2020, (part) => found[found.push(part) - 1]);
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

  isDeep(schema: JsonSchema): boolean {
    return isSchemaObject(schema) && this.#factsOf(schema).isDeep;
  }

  passesOf(schema: SchemaObject): number {
    return this.#factsOf(schema).passes;
  }

  isRecursive(schema: SchemaObject): boolean {
    const found = new Set(this.#factsOf(schema).parts);
    for (const each of found) {
      if (each === schema) return true;
      for (const part of this.#factsOf(each).parts) if (this.isDeep(part)) found.add(part);
    }
    return false;
  }

  #factsOf(schema: SchemaObject): Facts {
    const known = this.#facts.get(schema);
    if (known) return known;
    // What a part sees that leads back here.
    const facts = { parts: subschemasOf(schema), isDeep: true, passes: 1 };
    this.#facts.set(schema, facts);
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
    facts.isDeep = facts.parts.map((part) => this.isDeep(part)).includes(true) || schema.uniqueItems === true;
    return facts;
  }
}
