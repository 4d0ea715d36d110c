import { errorsOf } from './dialects/interface/errors.js';
import { LiveEvents } from './dialects/interface/live.js';
import type { InterfaceSchema } from './dialects/interface/schema.js';
import type { StreamOptions } from './stream/calls/options.js';
import type { StreamStats } from './stream/pump/stats.js';
import type { InputArgument } from './stream/source/input.js';
import { streamLines } from './streams.js';

export { ErrorCode, type ValidationError, type ValidationResult } from './dialects/interface/errors.js';
export {
  type InferSchemaType,
  Interface,
  type InterfaceOptions,
  type InterfaceSchema,
} from './dialects/interface/schema.js';
export { Make, Mod } from './dialects/interface/utilities.js';

/** The part that needs the streams, which a notation may not import. */
class LiveValidator<T> extends LiveEvents<T> {
  /** Validates each line of NDJSON, and waits for listeners that are async. `onError` defaults to `'skip'`. */
  async consume(input: InputArgument, options: StreamOptions = {}): Promise<StreamStats> {
    const items = streamLines(this.schema, input, {
      ...options,
      onError: options.onError ?? 'skip',
      onInvalid: async (item) => {
        const value = item.rawValue === undefined ? item.text : item.rawValue;
        await Promise.all(this.emit('invalid', errorsOf(item.error.issues, value), value));
        await options.onInvalid?.(item);
      },
    });
    for await (const data of items) {
      const answers = this.emit('valid', data);
      if (answers.some((answer) => answer instanceof Promise)) await Promise.all(answers);
    }
    return items.stats;
  }
}

export type { LiveValidator };
export const Live = { stream: <T>(schema: InterfaceSchema<T>): LiveValidator<T> => new LiveValidator(schema) };
