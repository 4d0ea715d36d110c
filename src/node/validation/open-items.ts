import type { Node } from '../../schema/node.js';
import { LineFramer } from '../../stream/framing/lines.js';
import { SequenceFramer } from '../../stream/framing/sequence.js';
import { readOptions } from '../../stream/options.js';
import { planDocument, planItems } from '../../stream/plan.js';
import { emptyStats, Pump, type StreamStats } from '../../stream/pump.js';
import type { RejectPolicy } from '../../stream/rejects.js';
import type { Transfer } from '../url.js';
import { detectFormat } from './detect.js';
import { openPart } from './input.js';
import type { Format, Part } from './types.js';

export interface Items {
  readonly format: Format;
  readonly pump: Pump;
  readonly stats: StreamStats;
}

interface Reading {
  readonly item: Node;
  readonly builds: boolean;
  readonly rejects: RejectPolicy;
  readonly transfer: Transfer;
  readonly signal: AbortSignal | undefined;
}

const ANY_KEY: Node = { kind: 'string', coerce: false, checks: [] };

/** Opens a part in its format, which is detected if need be. */
export async function openItems(part: Omit<Part, 'keepsValid' | 'keepsRejectText'>, reading: Reading): Promise<Items> {
  const { item, builds, rejects, transfer, signal } = reading;
  const settings = readOptions({ ...part.limits, signal });
  const opened = openPart(part, transfer);
  const [format, source] = part.format ? [part.format, opened] : await detectFormat(opened, part.input, settings);
  const collection: Node =
    format === 'record' ? { kind: 'record', key: ANY_KEY, value: item } : { kind: 'array', element: item, checks: [] };
  const plan =
    format === 'lines' || format === 'values'
      ? planItems(format === 'lines' ? LineFramer : SequenceFramer, item, settings)
      : planDocument(collection, settings);
  const stats = emptyStats();
  const pump = new Pump({ ...plan, source, settings, stats, rejects }, builds);
  return { format, pump, stats };
}
