// A cloud's audit log: each service has members of its own, and the schema names the ten that all share.
import { createText } from '../data/text.mjs';

const LAYOUTS = 26;
const REGIONS = ['eu-west-1', 'eu-central-1', 'us-east-1', 'us-west-2', 'ap-south-1'];
const EVENT_TYPES = ['ApiCall', 'ServiceEvent', 'ConsoleAction'];

function createValues(random, text) {
  const uuid = () => [random.hex(8), random.hex(4), `4${random.hex(3)}`, `a${random.hex(3)}`, random.hex(12)].join('-');
  const account = () => String(100_000_000_000 + random.skewed(0, 40));
  const key = () => text.asciiWord() + text.name().split(' ')[0];
  const resource = () => `arn:cloud:${text.asciiWord()}:${random.pick(REGIONS)}:${account()}:${text.urlPath()}`;
  const scalars = [text.word, text.name, uuid, resource, () => random.skewed(0, 100_000), () => random.chance(0.5)];

  /** A maker of objects with the same keys, of which some are optional. */
  function layout(size, depth) {
    const members = random.list(size, () => {
      const inner = depth > 0 && random.chance(0.25) && layout(random.integer(1, 4), depth - 1);
      const make = inner && random.chance(0.4) ? () => random.list(random.integer(0, 3), inner) : inner;
      return { key: key(), make: make || random.pick(scalars), share: random.chance(0.2) ? 0.5 : 1 };
    });
    return () =>
      Object.fromEntries(members.filter(({ share }) => random.chance(share)).map(({ key, make }) => [key, make()]));
  }
  return { uuid, account, resource, layout };
}

export const audit = {
  schema: (s) =>
    s.object({
      eventVersion: s.string(),
      userIdentity: s.object({ type: s.string(), accountId: s.string().optional() }),
      eventTime: s.string().datetime(),
      eventSource: s.string().min(1),
      eventName: s.string().min(1),
      region: s.string(),
      eventID: s.string().uuid(),
      readOnly: s.boolean(),
      eventType: s.enum(EVENT_TYPES),
      durationMs: s.number().int().min(0),
    }),

  items(random) {
    const text = createText(random);
    const { uuid, account, resource, layout } = createValues(random, text);
    const agents = random.list(12, () => `${text.asciiWord()}/${random.decimal(1, 9, 2)} ${text.sentence(6, 14)}`);
    const session = () => ({
      sessionIssuer: { type: 'Role', principalId: random.hex(21), arn: resource(), userName: text.asciiWord() },
      attributes: { creationDate: text.timestamp(), mfaAuthenticated: 'false' },
    });
    const identities = [
      () => ({ type: 'Service', invokedBy: `${text.asciiWord()}.cloud.example` }),
      () => ({ type: 'User', principalId: random.hex(21), arn: resource(), accountId: account() }),
      () => ({ type: 'AssumedRole', arn: resource(), accountId: account(), sessionContext: session() }),
    ];
    const services = random.list(LAYOUTS, () => ({
      identity: random.pick(identities),
      source: `${text.asciiWord()}.cloud.example`,
      name: text.name().replace(' ', ''),
      request: layout(random.integer(2, 7), 2),
      response: random.chance(0.5) ? () => null : layout(random.integer(2, 6), 1),
      resources: random.chance(0.4),
      tls: random.chance(0.6),
      type: random.pickSkewed(EVENT_TYPES),
    }));
    return () => {
      const service = random.pick(services);
      return {
        eventVersion: '1.09',
        userIdentity: service.identity(),
        eventTime: `${text.timestamp().slice(0, 19)}Z`,
        eventSource: service.source,
        eventName: service.name,
        region: random.pickSkewed(REGIONS),
        sourceIPAddress: random.list(4, () => random.integer(1, 254)).join('.'),
        userAgent: random.pickSkewed(agents),
        ...(random.chance(0.05) && { errorCode: 'AccessDenied', errorMessage: text.sentence(8, 20) }),
        requestParameters: service.request(),
        responseElements: service.response(),
        requestID: uuid(),
        eventID: uuid(),
        readOnly: random.chance(0.7),
        ...(service.resources && { resources: [{ accountId: account(), type: service.name, ARN: resource() }] }),
        eventType: service.type,
        durationMs: random.skewed(1, 5000),
        recipientAccountId: account(),
        ...(service.tls && { tlsDetails: { tlsVersion: 'TLSv1.3', cipherSuite: 'TLS_AES_128_GCM_SHA256' } }),
      };
    };
  },
};
