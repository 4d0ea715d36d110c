const MAX_SCHEMAS = 20_000;
const MAX_LEVELS = 200;
/** Schemas that lie within another of their signature. A few are written by hand, and a factory makes them without end. */
const MAX_ECHOES = 24;

interface Trail {
  readonly above: Trail | undefined;
  readonly signature: string | undefined;
  readonly level: number;
}

/** As in `SchemaReading`. */
interface Branching<S> {
  readonly parts?: readonly S[];
  readonly signature?: string | undefined;
}

function leadsThrough(trail: Trail | undefined, signature: string): boolean {
  return trail !== undefined && (trail.signature === signature || leadsThrough(trail.above, signature));
}

/**
 * Reads `root` and its parts, the nearest first. A getter that builds a new schema on every call describes an endless tree,
 * whose deeper parts stay unread, and so with the library.
 */
export function readAll<S, R extends Branching<S>>(
  library: { read(schema: S): R | undefined },
  root: S,
): Map<S, R | undefined> {
  const readings = new Map<S, R | undefined>();
  const trails = new Map<S, Trail | undefined>([[root, undefined]]);
  const signatures = new Set<string>();
  let echoes = 0;
  for (const [schema, above] of trails) {
    const level = (above?.level ?? 0) + 1;
    let reading = trails.size > MAX_SCHEMAS || level > MAX_LEVELS ? undefined : library.read(schema);
    const signature = reading?.signature;
    if (signature !== undefined) {
      if (!signatures.has(signature)) signatures.add(signature);
      else if (echoes >= MAX_ECHOES) reading = undefined;
      else if (leadsThrough(above, signature)) echoes++;
    }
    readings.set(schema, reading);
    const trail = { above, signature, level };
    for (const part of reading?.parts ?? []) if (!trails.has(part)) trails.set(part, trail);
  }
  return readings;
}
