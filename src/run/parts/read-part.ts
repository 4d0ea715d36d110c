import type { Node } from '../../schema/node.js';
import { readOptions } from '../../stream/calls/options.js';
import { EmptyInput } from '../../stream/errors.js';
import type { RunListener } from '../../stream/framing/batch.js';
import { END, WAIT } from '../../stream/pump/pump.js';
import type { ValueMemory } from '../../stream/unique/seen.js';
import { bytesOf } from '../inputs/open.js';
import { type OpenItems, openReader } from '../open-items.js';
import { ColumnCounter } from '../places/columns.js';
import type { Batch, Failure, Part } from '../types.js';
import { BatchBuilder } from './batch-builder.js';
import { failureOf } from './failure.js';
import { framingOf } from './framing.js';

/** Takes the valid items that are in memory. Gives whether the stream has ended. */
function gather({ reader, format, stats }: OpenItems, keeps: Part['keepsValid'], batch: BatchBuilder): boolean {
  const { survey, valid } = batch;
  const hear: RunListener = (bytes, shift, tape, first, last) => {
    if (keeps) valid.addRun(bytes, shift, tape, first, last);
    survey?.hearRun(bytes, shift, tape, first, last);
  };
  while (keeps || survey || stats.items === 0) {
    if (keeps || survey) reader.passRun(hear);
    if (survey?.hasRun) survey.addRun(reader.lastWritten);
    const outcome = reader.poll();
    if (outcome === WAIT || outcome === END) return outcome === END;
    if (stats.items === 1) batch.noteFirstItem(reader.lastWritten.bytes);
    survey?.add(reader.lastWritten);
    if (keeps === 'parsed') valid.addParsed(outcome, reader);
    else if (keeps) {
      const { bytes, key } = reader.lastWritten;
      valid.addWritten(bytes, key, format !== 'lines');
    }
  }
  return reader.pass() === END;
}

/** A `'prompt'` part hands over what there is before every wait, since its input may fall silent. The others make large batches. */
export type Pace = 'prompt' | 'batched';

/** Validates one part. It never throws: the last batch says how it ended. Without the run's `memory`, it lists the values of `unique`. */
export async function* readPart(
  item: Node,
  part: Part,
  pace: Pace,
  signal?: AbortSignal,
  memory?: ValueMemory,
): AsyncGenerator<Batch, void> {
  const batch = new BatchBuilder(part);
  let failure: Failure | undefined;
  try {
    if (part.driftAfter !== undefined)
      batch.survey = new (await import('../drift/survey.js')).Survey(item, part.driftAfter);
    const framing = await framingOf(part, batch.survey);
    const reading = await openReader(bytesOf(part, batch.transfer), {
      item,
      ...framing,
      settings: readOptions({ ...part.limits, signal }),
      wanted: part.keepsValid === 'parsed' ? 'json' : 'verdicts',
      rejects: batch,
      memory: memory ?? batch.values,
      newColumns: part.locations > 0 ? () => new ColumnCounter() : undefined,
    });
    batch.reading = reading;
    while (!gather(reading, part.keepsValid, batch)) {
      if (batch.isDue(pace === 'prompt')) yield batch.take();
      await reading.reader.wait();
    }
    await reading.reader.finish();
  } catch (error) {
    const at = batch.reading?.reader.throwingItem;
    if (at) failure = { code: 'error', message: `The schema threw ${error}`, line: at.line, offset: at.offset };
    else if (!(error instanceof EmptyInput && part.mayBeEmpty)) failure = failureOf(error);
  } finally {
    batch.survey?.close();
    await batch.reading?.reader.stop('consumer');
  }
  const { reading } = batch;
  const isLimited = reading?.stats.stoppedBy === 'maxItems';
  yield {
    ...batch.take(failure),
    ending: { lineEnds: reading?.reader.items.progress.lineEnds ?? 0, isLimited, failure },
  };
}
