import { workloadNamed } from '../workloads/index.mjs';

/** Workloads of the stream benchmark, with the same checks in ArkType's notation. */
export const VALUE_WORKLOADS = {
  small: {
    ...workloadNamed('small'),
    arkType: (type) =>
      type({
        id: 'number.integer > 0',
        name: '1 <= string <= 100',
        email: 'string >= 3',
        age: '0 <= number.integer <= 130',
        active: 'boolean',
        role: "'member' | 'viewer' | 'editor' | 'admin'",
        balance: 'number',
        tags: 'string[] <= 10',
        address: { street: 'string', city: 'string >= 1', zip: 'string == 5' },
        bio: 'string | null',
      }),
  },
  logs: {
    ...workloadNamed('logs'),
    arkType: (type) =>
      type({
        time: 'string >= 1',
        level: "'info' | 'debug' | 'warn' | 'error'",
        service: 'string >= 1',
        message: 'string',
        'traceId?': 'string == 32',
        'userId?': 'number.integer > 0',
        'durationMs?': 'number >= 0',
        'request?': {
          method: "'GET' | 'POST' | 'PUT' | 'DELETE'",
          path: 'string',
          status: '100 <= number.integer <= 599',
        },
        'cached?': 'boolean',
        'error?': { name: 'string', 'stack?': 'string' },
      }),
  },
  numeric: {
    ...workloadNamed('numeric'),
    arkType: (type) =>
      type({
        sensor: 'number.integer > 0',
        position: ['-180 <= number <= 180', '-90 <= number <= 90'],
        counts: '(number.integer >= 0)[]',
        readings: 'number[] >= 1',
        weights: '(0 <= number <= 1)[]',
      }),
  },
};
