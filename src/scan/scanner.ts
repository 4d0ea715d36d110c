// An instance of the WebAssembly scanner with its memory, whose size is fixed: growing would detach the arrays that
// the readers hold as constants.
import { scannerBinary } from './binary.js';
import { Address, Limit, type Separator, type Task } from './layout.js';
import type { Packed } from './packer.js';
import { Tape } from './tape.js';
import type { Window } from './window.js';

/** See assembly/index.ts. */
interface Routines {
  placeTape(start: number, end: number, notesWhole: boolean): void;
  passEntries(start: number, closer: number): number;
  findValue(start: number, end: number, steps: number): number;
  scanItems(
    first: number,
    finalEnd: number,
    separator: Separator,
    shape: number,
    keyShape: number,
    mostItems: number,
    maxItemBytes: number,
    levels: number,
    budget: number,
    task: Task,
  ): number;
}

/** In bytes, each a multiple of 16. */
export interface Room {
  readonly input: number;
  readonly tape: number;
  readonly shapes: number;
}

const MB = 1024 * 1024;
const PAGE = 64 * 1024;
/** Pages that are never touched cost nothing, and small items touch few. */
export const SHARED_ROOM: Room = { input: MB, tape: 2 * MB, shapes: MB };

export class Scanner {
  readonly routines: Routines;
  readonly tape: Tape;
  readonly tapeStart: number;
  /** Changes whenever the input or the tape is written over. */
  serial = 0;
  readonly #module: WebAssembly.Module;
  #version = -1;
  #loadedFrom = 0;
  /** Stands for the shapes that are in the memory now. */
  #stay = {};
  #shapeBytes = 0;

  constructor(
    module: WebAssembly.Module,
    readonly room: Room,
  ) {
    this.#module = module;
    this.tapeStart = Address.Input + room.input + Limit.Padding;
    const pages = Math.ceil((this.tapeStart + room.tape + room.shapes + Limit.Padding) / PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.routines = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Routines;
    this.routines.placeTape(this.tapeStart, this.tapeStart + room.tape, room === SHARED_ROOM);
    this.tape = new Tape(memory.buffer, room === SHARED_ROOM);
  }

  /** Another one, for items that this has no room for. It gives its memory back once it is dropped. */
  withRoom(room: Room): Scanner | undefined {
    return scannerWith(this.#module, room);
  }

  /** Announces that the tape is to be written over. */
  claim(): number {
    // Kept small, so that the engine keeps it an integer.
    this.serial = (this.serial + 1) % 2 ** 30;
    return this.serial;
  }

  /** Copies the window from `from` on, unless that is here already. Gives what to add to a position for its address. */
  load({ bytes, end, version }: Window, from: number): number {
    if (version !== this.#version || from < this.#loadedFrom) {
      this.claim();
      this.#version = version;
      this.#loadedFrom = from;
      const padding = Address.Input + end - from;
      this.tape.bytes.set(bytes.subarray(from, end), Address.Input);
      this.tape.bytes.fill(0, padding, padding + Limit.Padding);
    }
    return Address.Input - this.#loadedFrom;
  }

  /** When the room is full all shapes and rules are dropped, and those that are still in use come back. */
  addressOf(shape: Packed): number {
    if (shape.stay === this.#stay) return shape.address;
    if (this.#shapeBytes + shape.words.byteLength > this.room.shapes) {
      this.#stay = {};
      this.#shapeBytes = 0;
      // What was guessed of their keys would be taken for true of the next ones at their addresses.
      this.tape.bytes.fill(0, Address.Guesses, Address.Input);
    }
    const address = this.tapeStart + this.room.tape + this.#shapeBytes;
    const words = this.tape.words.subarray(address >> 2);
    words.set(shape.words);
    for (let index = 0; index < shape.pointers.length; index++) words[shape.pointers[index]] += address;
    this.#shapeBytes += shape.words.byteLength;
    shape.stay = this.#stay;
    shape.address = address;
    return address;
  }
}

function compileModule(): WebAssembly.Module | undefined {
  try {
    return new WebAssembly.Module(scannerBinary());
  } catch {
    return undefined;
  }
}

/** A Worker may compile only while it starts. Elsewhere importing tries nothing, since even a caught attempt files a CSP report. */
const compileInWorker = (): WebAssembly.Module | undefined =>
  'WebSocketPair' in globalThis ? compileModule() : undefined;

const early = /* @__PURE__ */ compileInWorker();
let shared: { scanner: Scanner | undefined } | undefined;

/**
 * The scanner that all streams use in turn: a process has address space for only some thousands of memories. It is absent
 * where WebAssembly, SIMD or the memory is not to be had, and `JSON.parse` then gives the same results.
 */
export function sharedScanner(): Scanner | undefined {
  if (!shared) {
    const module = early ?? compileModule();
    shared = { scanner: module && scannerWith(module, SHARED_ROOM) };
  }
  return shared.scanner;
}

function scannerWith(module: WebAssembly.Module, room: Room): Scanner | undefined {
  try {
    return new Scanner(module, room);
  } catch {
    return undefined;
  }
}
