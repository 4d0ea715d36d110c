// Holds the scanner to `JSON.parse` and a fatal `TextDecoder`. `folder` has the modules of src/scan.
import { makeRules } from './fuzz-rules.mjs';
import { createMutants, MUTANTS_IN_GROUP } from './mutants.mjs';

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const BROKEN = Symbol('broken');
const CANARY = 0x5a;
const LARGEST_TAPE = 16 * 1024;
// As in layout.ts, whose constants leave nothing behind to import.
const [TEXT, REPEATS, NUMBER, FIELDS, WHOLE] = [1, 2, 4, 16, 32];
const [NOTE, CHECK, COPY, MISSES] = [0, 1, 2, 0x387];
const [BY_SPACE, ITEM_END, END_LINE, TAPE_IS_FULL, OBJECT] = [3, 5, 7, 0x380, 4];

function oracle(bytes) {
  try {
    return JSON.parse(decoder.decode(bytes));
  } catch {
    return BROKEN;
  }
}

const isContainer = (value) => typeof value === 'object' && value !== null;

function areSame(a, b) {
  if (typeof a !== 'object' || a === null || typeof b !== 'object' || b === null) return Object.is(a, b);
  const [keys, others] = [Object.keys(a), Object.keys(b)];
  const isAlike = Object.getPrototypeOf(a) === Object.getPrototypeOf(b) && keys.length === others.length;
  return isAlike && keys.every((key, index) => key === others[index] && areSame(a[key], b[key]));
}

function makeShapes({ Shape, ANY_VALUE, pack }, { keys, words }) {
  const shape = (wants, parts) => Object.assign(new Shape(), { wants }, parts);
  const leaves = [ANY_VALUE, shape(TEXT | NUMBER | REPEATS), shape(TEXT | WHOLE)];
  leaves.push(shape(TEXT, { words: new Map(words.map((word, index) => [word, index + 1])) }));
  const withFields = (parts) => {
    const root = shape(TEXT | NUMBER | FIELDS, parts);
    root.element = root;
    root.fields = new Map(keys.slice(0, -1).map((key, index) => [key, [root, ...leaves][index % 5]]));
    return root;
  };
  const roots = [ANY_VALUE, shape(0), withFields({}), withFields({ extras: { key: leaves[1], value: ANY_VALUE } })];
  return roots.map((root) => ({ root, packed: pack(root) }));
}

/** Throws at the first input on which they differ. Gives how often each outcome was seen. */
export async function fuzzScanner(load, seed, count) {
  const [{ sharedScanner }, shapeModule, { SyntaxChecker }, { Window }, { packRules }] = await Promise.all(
    ['scanner', 'shape', 'syntax', 'window', 'rule'].map(load),
  );
  const mutants = createMutants(seed);
  const shapes = makeShapes(shapeModule, mutants);
  const rules = makeRules(mutants).map((each) => ({ ...each, packed: packRules(each.rule) }));
  const scanner = sharedScanner().withRoom({ input: 64 * 1024, tape: 2 * LARGEST_TAPE, shapes: 64 * 1024 });
  const { tape, tapeStart, routines } = scanner;
  const window = new Window(Number.POSITIVE_INFINITY);
  const checkers = [new SyntaxChecker(window), new SyntaxChecker(window, scanner)];
  const seen = { valid: 0, broken: 0, full: 0, guessed: 0, checked: 0, copied: 0 };

  function holdsValue(slot, root, expected) {
    if (root.wants === 0) return true;
    if (!areSame(tape.value(slot), expected)) return false;
    if (tape.words[slot] !== OBJECT || !(root.wants & FIELDS)) return true;
    const first = (tape.words[slot + 2] >> 2) + 4;
    return [...root.fields].every(([key, field], index) =>
      holdsValue(first + 4 * index, field, Object.hasOwn(expected, key) ? expected[key] : undefined),
    );
  }

  function scan(expected, { root, packed }) {
    const tapeEnd = tapeStart + (mutants.below(8) ? LARGEST_TAPE : 16 * mutants.below(32));
    const guard = tape.bytes.subarray(tapeEnd, tapeEnd + 96).fill(CANARY);
    routines.placeTape(tapeStart, tapeEnd, true);
    window.skipSpace();
    const shift = scanner.load(window, window.at);
    const shape = scanner.addressOf(packed);
    const found = routines.scanItems(
      window.at + shift,
      window.end + shift,
      BY_SPACE,
      shape,
      shape,
      1,
      1e6,
      512,
      0,
      NOTE,
    );
    if (guard.some((byte) => byte !== CANARY)) return 'it wrote beyond the tape';
    const input = window.bytes.subarray(window.at, window.end);
    if (Buffer.compare(tape.bytes.subarray(window.at + shift, window.end + shift), input))
      return 'it changed the input';
    if (tape.words[TAPE_IS_FULL] === 1) return found === 0 ? void seen.full++ : 'it passed an item that did not fit';
    if (found === 0) return expected === BROKEN ? void seen.broken++ : 'it refused valid JSON';
    // Whatever follows the value is the framer's business.
    const value =
      expected === BROKEN
        ? oracle(input.subarray(0, tape.words[(tapeStart >> 2) + ITEM_END] - shift - window.at))
        : expected;
    if (value === BROKEN) return 'it passed broken JSON';
    seen.valid++;
    if (root.wants & FIELDS && tape.words[tapeStart >> 2] === OBJECT && tape.words[MISSES] === 0) seen.guessed++;
    return holdsValue(tapeStart >> 2, root, value) ? undefined : 'it noted another value';
  }

  function check(expected, { packed, task, passes, isExact }) {
    routines.placeTape(tapeStart, tapeStart + LARGEST_TAPE, true);
    const shift = scanner.load(window, window.at);
    const rule = scanner.addressOf(packed);
    const found = routines.scanItems(window.at + shift, window.end + shift, BY_SPACE, rule, rule, 1, 1e6, 512, 0, task);
    if (found === 0) return isExact && isContainer(expected) ? 'a rule refused valid JSON' : undefined;
    const item = window.bytes.subarray(window.at, tape.words[(tapeStart >> 2) + ITEM_END] - shift);
    const value = oracle(item);
    if (value === BROKEN || !passes(value)) return 'a rule passed what it must not';
    const lineEnds = decoder.decode(item).match(/\r\n?|\n/g)?.length ?? 0;
    if (tape.words[(tapeStart >> 2) + END_LINE] !== lineEnds) return 'it counted other lines';
    seen[task === CHECK ? 'checked' : 'copied']++;
    return task === COPY && JSON.stringify(value) !== decoder.decode(item) ? 'it copied another text' : undefined;
  }

  function passOver(expected) {
    const [alone, helped] = checkers.map((checker) => {
      checker.reset(window.at);
      const result = checker.check(window.end, true);
      const isWhole = (result === 'done' || (result === 'more' && checker.isBareNumber)) && !checker.badByte;
      const { offset, line, state, depth, deepest, badByte } = checker;
      return { isWhole, summary: `${[result, offset, line, state, depth, deepest, badByte?.offset]}` };
    });
    if (expected !== BROKEN && !alone.isWhole) return 'the syntax checker refused valid JSON';
    return alone.summary === helped.summary ? undefined : `passing over gave ${helped.summary}, not ${alone.summary}`;
  }

  for (let index = 0; index < count; index++) {
    const bytes = mutants.next();
    window.at = window.end;
    // A line end of the last input must not count as half of one here.
    window.base++;
    window.append(bytes);
    const expected = oracle(bytes);
    // A document and its mutants meet the same shape and rule, whose guesses they then depart from.
    const group = Math.floor(index / MUTANTS_IN_GROUP);
    // Placed anew, they have forgotten that guessing does not pay on random documents.
    if (index % (8 * MUTANTS_IN_GROUP) === 0) for (const { packed } of [...shapes, ...rules]) packed.stay = undefined;
    const fault =
      scan(expected, shapes[group % shapes.length]) ??
      check(expected, rules[group % rules.length]) ??
      (index % 4 === 0 || index % 4 === 3 ? passOver(expected) : undefined);
    if (fault) throw new Error(`Input ${index} of seed ${seed}: ${fault}: ${bytes.toString('hex')} (${bytes})`);
  }
  return seen;
}
