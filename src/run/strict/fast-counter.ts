import { Byte } from '../../scan/byte.js';
import { acceleration } from '../../schema/acceleration.js';
import { once } from '../../schema/values.js';
import { counterBinary } from './binary.js';
import type { Blame, Hear, KeyCounter } from './counter.js';
import { TOO_DEEP } from './faults.js';
import { Address, type Boundary, Room, Stop } from './layout.js';
import { faultOfEscape, faultOfNumber, isInNumber } from './scalars.js';

/** See assembly/index.ts. */
interface Routines {
  begin(boundary: Boundary, seedLow: number, seedHigh: number): void;
  expectCrlf(isExpected: boolean): void;
  count(start: number, end: number): Stop;
  stopAddress(): number;
  stringAddress(): number;
  noteCarried(): void;
}

interface Instance {
  readonly routines: Routines;
  readonly memory: WebAssembly.Memory;
}

const FIRST_PAGES = 3;
const compiled = once(() => new WebAssembly.Module(counterBinary()));
/** A process has address space for only some thousands of memories, and a folder may have more files. */
let spare: Instance | undefined;

function newInstance(): Instance {
  const memory = new WebAssembly.Memory({ initial: FIRST_PAGES });
  return { memory, routines: new WebAssembly.Instance(compiled(), { env: { memory } }).exports as unknown as Routines };
}

class FastCounter implements KeyCounter {
  readonly #instance: Instance;
  readonly #hear: Hear;
  readonly #blame: Blame;
  /** The input's offset of the string that is carried, and how much of it is. */
  #carriedFrom = 0;
  #carried = 0;

  constructor(instance: Instance, boundary: Boundary, hear: Hear, blame: Blame) {
    this.#instance = instance;
    this.#hear = hear;
    this.#blame = blame;
    // By chance, so that no file can be made to crowd the table.
    instance.routines.begin(boundary, (Math.random() * 2 ** 32) | 1, Math.random() * 2 ** 32);
    this.#bytes[Address.Input - 1] = Byte.LineFeed;
  }

  expectCrlf(isExpected: boolean): void {
    this.#instance.routines.expectCrlf(isExpected);
  }

  release(): void {
    if (this.#bytes.length === FIRST_PAGES * 64 * 1024) spare = this.#instance;
  }

  /** Anew each time, since the memory may have grown. */
  get #bytes(): Uint8Array {
    return new Uint8Array(this.#instance.memory.buffer);
  }

  count(piece: Uint8Array, offset: number): void {
    const { routines } = this.#instance;
    const end = Address.Input + piece.length;
    const shift = offset - Address.Input;
    let bytes = this.#bytes;
    bytes.set(piece, Address.Input);
    bytes.fill(Byte.Space, end, end + Room.Padding);
    this.#carry(bytes, Address.Input, end);
    for (let stop = routines.count(Address.Input, end); stop !== Stop.End; ) {
      const [at, string] = [routines.stopAddress(), routines.stringAddress()];
      if (bytes.length === 0) bytes = this.#bytes;
      const stringOffset = string === Address.Carried ? this.#carriedFrom : string + shift;
      if (stop === Stop.OpenString) this.#hear(Stop.LineEnd, at + shift, bytes);
      if (stop === Stop.Escape) this.#judgeEscape(bytes, at - 1, shift);
      else if (stop === Stop.Number) this.#judgeNumber(bytes, at + 1, shift);
      else if (stop === Stop.Deep) this.#blame(TOO_DEEP, at + shift);
      else {
        const key = bytes.subarray(string, string + Room.WrittenKey);
        this.#hear(stop, stop === Stop.OpenString ? stringOffset : at + shift, key);
      }
      stop = routines.count(at + 1, end);
    }
    bytes = this.#bytes;
    bytes[Address.Input - 1] = bytes[end - 1];
    const string = routines.stringAddress();
    if (string === Address.Carried) return;
    [this.#carriedFrom, this.#carried] = [string + shift, 0];
    this.#carry(bytes, string, end);
    routines.noteCarried();
  }

  #judgeEscape(bytes: Uint8Array, start: number, shift: number): void {
    const fault = faultOfEscape(bytes, start);
    if (fault) this.#blame(fault, start + shift);
  }

  #judgeNumber(bytes: Uint8Array, end: number, shift: number): void {
    let start = end;
    while (start >= Address.Input && isInNumber(bytes[start - 1])) start--;
    // One that began in an earlier piece was refused there, for its length.
    const fault = start >= Address.Input && faultOfNumber(bytes, start, end);
    if (fault) this.#blame(fault, start + shift);
  }

  #carry(bytes: Uint8Array, start: number, end: number): void {
    const length = Math.min(end - start, Room.WrittenKey - this.#carried);
    bytes.copyWithin(Address.Carried + this.#carried, start, start + length);
    this.#carried += length;
  }
}

/** Gives nothing where WebAssembly, SIMD or the memory is not to be had. */
export function fastCounter(boundary: Boundary, hear: Hear, blame: Blame): KeyCounter | undefined {
  try {
    if (!acceleration.codegen) return undefined;
    const instance = spare ?? newInstance();
    spare = undefined;
    return new FastCounter(instance, boundary, hear, blame);
  } catch {
    return undefined;
  }
}
