// A place is all the values that one path, with `[*]` for indexes and a record's keys, leads to. It is made when the data
// first comes there, since a recursive schema has no last one.
import type { PathKey } from '../../schema/issues.js';
import { patternOf } from '../outputs/report.js';
import type { Stray } from '../types.js';
import type { Declaration } from './declarations.js';

/** A function may make a new schema each time that it is asked, without ever going into the value. */
const MOST_PARTS = 100_000;
const ANY_STEP = 0;

/** Hears what places find. */
export interface Notes {
  /** Of the item that is being walked. */
  readonly line: number;
  /** Hears of each place and key that is kept from now on. */
  grow(characters: number): void;
  addStray(stray: Stray): void;
  declare(path: string, isSeen: boolean): void;
  noteOpaque(path: string): void;
}

function withParts(schemas: readonly Declaration[]): Set<Declaration> {
  const all = new Set(schemas);
  for (const schema of all) if (all.size < MOST_PARTS) for (const part of schema().parts ?? []) all.add(part);
  return all;
}

/** Whether a key of this schema must not be there. */
function forbids(schema: Declaration): boolean {
  const ends = [...withParts([schema])].map((part) => part()).filter(({ parts }) => !parts?.length);
  return ends.every(({ takes }) => takes === 'none');
}

/** The options of a choice count as one schema, which names the keys of them all. */
export class Place {
  readonly #notes: Notes;
  readonly #parent: Place | undefined;
  readonly #keys: readonly PathKey[];
  readonly #schemas: readonly Declaration[];
  readonly #members = new Map<string, Place | Stray>();
  /** For keys that are data, by the schemas that they fit. */
  readonly #records = new Map<string, Place>();
  readonly #declaredAs = new Map<string, string>();
  #all: Set<Declaration> | undefined;
  #element: Place | undefined;

  constructor(notes: Notes, schemas: readonly Declaration[], parent?: Place, step?: PathKey) {
    this.#notes = notes;
    this.#schemas = schemas;
    this.#parent = parent;
    this.#keys = parent && step !== undefined ? [...parent.#keys, step] : [];
    notes.grow(8 * this.#keys.length);
  }

  /** For an object: the place of all its values, or this if that goes by their keys. Nothing if it may hold anything. */
  enterObject(): Place | undefined {
    const said = this.#said();
    if (said.some(({ fields }) => fields)) {
      if (this.#declaredAs.size === 0) this.#declare();
      return this;
    }
    const others = said.flatMap(({ others }) => others ?? []);
    return others.length > 0 ? this.#recordOf('', others) : undefined;
  }

  enterArray(): Place | undefined {
    const schemas = this.#element ? [] : this.#elementSchemas();
    if (schemas.length > 0) this.#element = new Place(this.#notes, schemas, this, ANY_STEP);
    return this.#element;
  }

  /** Where the paths begin if this is an array whose elements are the items. */
  elementsAsItems(): Place {
    return new Place(this.#notes, this.#elementSchemas());
  }

  /** After `enterObject` has given this. */
  member(key: string): Place | Stray {
    let member = this.#members.get(key);
    if (!member) {
      member = this.#newMember(key);
      this.#members.set(key, member);
      this.#notes.grow(key.length);
    }
    return member;
  }

  /** Nothing if one of the schemas cannot be looked into, since that one may name any key. */
  #said(): ReturnType<Declaration>[] {
    this.#all ??= withParts(this.#schemas);
    const said = [...this.#all].map((schema) => schema());
    if (!said.some(({ isOpaque }) => isOpaque)) return said;
    this.#notes.noteOpaque(patternOf(this.#keys));
    return [];
  }

  #elementSchemas(): Declaration[] {
    return this.#said().flatMap(({ elements = [] }) => elements);
  }

  /** A key of a recursive schema is one key at every depth, or the leaves of each tree would be said to lack it. */
  #declare(): void {
    for (const schema of this.#all ?? []) {
      let home = this.#keys;
      for (let outer = this.#parent; outer; outer = outer.#parent) if (outer.#all?.has(schema)) home = outer.#keys;
      for (const [key, field] of schema().fields ?? []) {
        if (this.#declaredAs.has(key) || forbids(field)) continue;
        const path = patternOf([...home, key]);
        this.#declaredAs.set(key, path);
        this.#notes.declare(path, false);
      }
    }
  }

  #newMember(key: string): Place | Stray {
    const said = this.#said();
    const path = this.#declaredAs.get(key);
    if (path !== undefined) this.#notes.declare(path, true);
    const fields = said.map(({ fields = [] }) => fields.filter(([name]) => name === key).map(([, field]) => field));
    const fitting = said.map(({ patterns = [], others }, nth) => {
      const matching = patterns.flatMap(([pattern, schema], index) => (pattern.test(key) ? { schema, index } : []));
      return matching.length + fields[nth].length === 0 && others ? [{ schema: others, index: -1 }] : matching;
    });
    const asData = fitting.flat().map(({ schema }) => schema);
    if (fields.some(({ length }) => length > 0))
      return new Place(this.#notes, [...fields.flat(), ...asData], this, key);
    if (asData.length > 0) return this.#recordOf(fitting.map((own) => own.map(({ index }) => index)).join(';'), asData);
    const stray = { path: patternOf([...this.#keys, key]), count: 0, types: 0, line: this.#notes.line };
    this.#notes.addStray(stray);
    return stray;
  }

  #recordOf(name: string, schemas: readonly Declaration[]): Place {
    const place = this.#records.get(name) ?? new Place(this.#notes, schemas, this, ANY_STEP);
    this.#records.set(name, place);
    return place;
  }
}
