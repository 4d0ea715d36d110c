import { createText } from '../data/text.mjs';

const LEVELS = ['info', 'debug', 'warn', 'error'];
const METHODS = ['GET', 'POST', 'PUT', 'DELETE'];
const HTTP_STATUSES = [200, 201, 204, 304, 400, 404, 500];

export const logs = {
  schema: (s) =>
    s.object({
      time: s.string().min(1),
      level: s.enum(LEVELS),
      service: s.string().min(1),
      message: s.string(),
      traceId: s.string().length(32).optional(),
      userId: s.number().int().positive().optional(),
      durationMs: s.number().nonnegative().optional(),
      request: s
        .object({ method: s.enum(METHODS), path: s.string(), status: s.number().int().min(100).max(599) })
        .optional(),
      cached: s.boolean().optional(),
      error: s.object({ name: s.string(), stack: s.string().optional() }).optional(),
    }),

  items(random) {
    const text = createText(random);
    const services = random.list(40, () => `${text.word()}-${text.word()}`);
    const sometimes = (probability, make) => (random.chance(probability) ? make() : undefined);
    const stackFrame = () => `    at ${text.word()} (${text.urlPath()}.js:${random.skewed(1, 900)})`;
    let now = text.instant();
    return () => {
      now += random.skewed(0, 400);
      const level = random.pickSkewed(LEVELS);
      return {
        time: new Date(now).toISOString(),
        level,
        service: random.pickSkewed(services),
        message: text.sentence(3, 30) + (random.chance(0.1) ? ` "${text.word()}"` : ''),
        traceId: sometimes(0.6, () => random.hex(32)),
        userId: sometimes(0.4, () => random.integer(1, 5_000_000)),
        durationMs: sometimes(0.5, () => random.skewed(1, 3_000_000) / 1000),
        request: sometimes(0.5, () => ({
          method: random.pickSkewed(METHODS),
          path: text.urlPath(),
          status: random.pickSkewed(HTTP_STATUSES),
        })),
        cached: sometimes(0.2, () => random.chance(0.7)),
        error: sometimes(level === 'warn' || level === 'error' ? 0.8 : 0, () => ({
          name: text.word(),
          stack: sometimes(0.7, () => random.list(random.integer(2, 8), stackFrame).join('\n')),
        })),
      };
    };
  },
};
