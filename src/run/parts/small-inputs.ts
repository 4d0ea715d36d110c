// Setting a stream up takes many times as long as validating one record, and a folder may hold a million such files.
import { mayCallUser } from '../../compile/plan/split.js';
import { TAPE_ENGINE } from '../../engines/tape/engine.js';
import { SMALL_FILE, smallFileAt } from '../../node/small-file.js';
import { SmallMembers } from '../../node/zip-member.js';
import { isLineEnd } from '../../scan/ascii.js';
import { Byte } from '../../scan/byte.js';
import { Deferred, Rejection } from '../../schema/interpret/interpret.js';
import type { Node } from '../../schema/node.js';
import { readOptions } from '../../stream/calls/options.js';
import { planLines, planValues } from '../../stream/calls/plan.js';
import { Next } from '../../stream/framing/frame.js';
import { FramedItems } from '../../stream/pump/framed-items.js';
import { Ledger } from '../../stream/pump/ledger.js';
import { emptyStats } from '../../stream/pump/stats.js';
import { JsonBytes } from '../../stream/result/json-bytes.js';
import type { Survey } from '../drift/survey.js';
import { semblanceOf } from '../places/likely-path.js';
import type { Batch, Found, Part, Semblance } from '../types.js';

const PLANS = { lines: planLines, values: planValues };

type SmallFormat = keyof typeof PLANS;
type Manner = Omit<Part, 'input'>;

export const isSmall = ({ size }: Found): boolean => size !== undefined && size <= SMALL_FILE;

/** What detection would say, provided that all the items then prove valid. */
function formatOf(bytes: Uint8Array): SmallFormat | undefined {
  if (bytes[0] !== Byte.OpenBrace) return undefined;
  return isLineEnd(bytes[1]) ? 'values' : 'lines';
}

/**
 * Reads each small input in one call, and passes them all through one framer, with no waiting. It only ever says that all
 * items are valid. At any doubt it gives the input back, to be read as a stream, which alone explains faults.
 */
export class SmallInputs {
  readonly #schema: Node;
  readonly #manner: Manner;
  readonly #valid: JsonBytes | undefined;
  readonly #members = new SmallMembers();
  readonly #framed = new Map<SmallFormat, FramedItems>();
  #survey: Survey | undefined;

  /** Gives nothing for a run that asks for more than verdicts and text, or whose schema must not see an item twice. */
  static for(schema: Node, manner: Manner): SmallInputs | undefined {
    const isPlain = !manner.strict && manner.keepsValid !== 'parsed' && Object.keys(manner.limits).length === 0;
    return isPlain && !mayCallUser(schema) ? new SmallInputs(schema, manner) : undefined;
  }

  private constructor(schema: Node, manner: Manner) {
    this.#schema = schema;
    this.#manner = manner;
    this.#valid = manner.keepsValid && new JsonBytes('\n');
  }

  /** Before the first input. */
  async open(): Promise<void> {
    if (this.#manner.driftAfter !== undefined)
      this.#survey = new (await import('../drift/survey.js')).Survey(this.#schema, 0);
  }

  /** The input's only batch. */
  read({ input, archive, member, size = 0 }: Found, mindsLists: boolean): Batch | undefined {
    const bytes = archive && member ? this.#members.read(archive, member) : smallFileAt(input, size);
    const format = bytes && formatOf(bytes);
    if (!format || (this.#manner.format ?? format) !== format) return undefined;
    try {
      const batch = this.#pass(bytes, format, mindsLists);
      if (batch) return batch;
    } catch {
      // The stream will come to the same fault, and knows its place.
    }
    // The framer has stopped in the middle of that input.
    this.#framed.delete(format);
    this.#valid?.take();
    return undefined;
  }

  close(): void {
    this.#members.close();
    this.#survey?.close();
  }

  #framedAs(format: SmallFormat): FramedItems {
    let framed = this.#framed.get(format);
    if (!framed) {
      const settings = readOptions();
      const framing = {
        ...PLANS[format](this.#schema, settings),
        engine: TAPE_ENGINE,
        source: { isMidFile: true },
        settings,
      };
      framed = new FramedItems(framing, 'verdicts', new Ledger(emptyStats(), undefined));
      framed.framer.window.ended = true;
      this.#framed.set(format, framed);
    }
    return framed;
  }

  #pass(bytes: Uint8Array, format: SmallFormat, mindsLists: boolean): Batch | undefined {
    // It would change how the framer takes the inputs after this one.
    if (format === 'values' && bytes.includes(Byte.RecordSeparator)) return undefined;
    const framed = this.#framedAs(format);
    const { window, frame } = framed.framer;
    window.append(bytes);
    const lineEnds = window.line - 1;
    // Not surveyed at once, since the input may yet be given back.
    const passed: Parameters<Survey['add']>[0][] = [];
    let items = 0;
    let semblance: Semblance | undefined;
    for (let step = framed.next(false); step !== Next.Done; step = framed.next(false)) {
      if (step !== Next.Item) return undefined;
      const outcome = framed.validator.validate();
      if (outcome instanceof Rejection || outcome instanceof Deferred) return undefined;
      if (items++ === 0 && mindsLists) semblance = semblanceOf(frame.bytesIn(window), this.#manner.holds);
      this.#valid?.addWritten(frame.bytesIn(window), undefined, format !== 'lines');
      if (this.#survey) passed.push({ bytes: frame.bytesIn(window), line: frame.line - lineEnds, origin: undefined });
    }
    for (const item of passed) this.#survey?.add(item);
    const { length } = bytes;
    const valid = this.#valid?.take();
    return {
      format,
      items,
      bytes: length,
      valid,
      rejects: [],
      drift: this.#survey?.take(),
      transferred: length,
      semblance,
      ending: { lineEnds: 0 },
    };
  }
}
