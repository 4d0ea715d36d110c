// Zod schemas that packages publish, with made-up items of the form that each describes.
import { createText } from '../data/text.mjs';

const published = (module, name, makers) => ({
  libraries: ['zod'],
  zod: async () => (await import(module))[name],
  items(random) {
    const choices = makers(random, createText(random));
    return () => random.pickSkewed(choices)();
  },
});

const toolResult = (random, text) => ({
  content: random.list(random.integer(1, 3), () =>
    random.chance(0.8)
      ? { type: 'text', text: text.sentence(5, 60) }
      : { type: 'resource_link', uri: `file:///${text.word()}/${text.word()}.md`, name: text.word() },
  ),
  ...(random.chance(0.3) && { structuredContent: { count: random.integer(0, 99), [text.word()]: text.name() } }),
  isError: random.chance(0.05),
});

const requests = (random, text) => [
  () => ({
    method: 'tools/call',
    params: { name: text.word(), arguments: { query: text.sentence(2, 12), limit: random.integer(1, 50) } },
  }),
  () => ({
    method: 'resources/read',
    params: { uri: `file:///${text.word()}.md`, _meta: { progressToken: random.hex(8) } },
  }),
  () => ({ method: 'tools/list', params: { cursor: random.hex(16) } }),
  () => ({ method: 'ping' }),
];

function rpcMessages(random, text) {
  const message = (body) => () => ({ jsonrpc: '2.0', id: random.integer(1, 1e6), ...body() });
  return [
    message(() => ({ result: toolResult(random, text) })),
    message(() => random.pickSkewed(requests(random, text))()),
    () => ({
      jsonrpc: '2.0',
      method: 'notifications/progress',
      params: { progressToken: random.hex(8), progress: random.fraction() },
    }),
    message(() => ({ error: { code: -32602, message: text.sentence(3, 10) } })),
  ];
}

const agentEvents = (random, text) => [
  () => ({
    type: 'TEXT_MESSAGE_CONTENT',
    messageId: random.hex(24),
    delta: text.sentence(1, 6),
    timestamp: random.integer(1e12, 2e12),
  }),
  () => ({ type: 'TOOL_CALL_ARGS', toolCallId: random.hex(24), delta: text.sentence(1, 6) }),
  () => ({ type: 'TEXT_MESSAGE_START', messageId: random.hex(24), role: 'assistant' }),
  () => ({ type: 'TEXT_MESSAGE_END', messageId: random.hex(24) }),
  () => ({ type: 'RUN_STARTED', threadId: random.hex(24), runId: random.hex(24) }),
];

const queueRecords = (random, text) => [
  () => ({
    messageId: random.hex(32),
    receiptHandle: random.hex(80),
    body: JSON.stringify({ order: random.integer(1, 1e6), note: text.sentence(3, 20) }),
    attributes: {
      ApproximateReceiveCount: String(random.integer(1, 3)),
      SentTimestamp: String(random.integer(1e12, 2e12)),
      SenderId: random.hex(20),
      ApproximateFirstReceiveTimestamp: String(random.integer(1e12, 2e12)),
    },
    messageAttributes: {
      source: { stringValue: text.word(), stringListValues: [], binaryListValues: [], dataType: 'String' },
    },
    md5OfBody: random.hex(32),
    eventSource: 'aws:sqs',
    eventSourceARN: 'arn:aws:sqs:eu-west-1:123456789012:orders',
    awsRegion: 'eu-west-1',
  }),
];

const completions = (random, text) => [
  () => ({
    id: random.hex(32),
    object: 'chat.completion',
    model: 'mistral-small-latest',
    created: random.integer(1.7e9, 1.8e9),
    usage: {
      prompt_tokens: random.integer(5, 900),
      completion_tokens: random.integer(5, 300),
      total_tokens: random.integer(10, 1200),
    },
    choices: [
      {
        index: 0,
        message: { role: 'assistant', content: text.sentence(10, 80), tool_calls: null },
        finish_reason: 'stop',
      },
    ],
  }),
];

function features(random, text) {
  const position = () => [random.decimal(-180, 180, 5), random.decimal(-90, 90, 5)];
  const ring = () => {
    const corners = random.list(random.integer(3, 12), position);
    return [...corners, corners[0]];
  };
  const feature = (type, coordinates) => () => ({
    type: 'Feature',
    id: random.integer(1, 1e6),
    properties: { name: text.name(), kind: text.word(), population: random.integer(0, 1e6) },
    geometry: { type, coordinates: coordinates() },
  });
  return [feature('Point', position), feature('LineString', ring), feature('Polygon', () => [ring()])];
}

const mcp = (name) => {
  const module = `${name}/types.js`;
  return {
    least: 1.5,
    cases: {
      CallToolResultSchema: published(module, 'CallToolResultSchema', (random, text) => [
        () => toolResult(random, text),
      ]),
      JSONRPCMessageSchema: published(module, 'JSONRPCMessageSchema', rpcMessages),
      ClientRequestSchema: published(module, 'ClientRequestSchema', requests),
    },
  };
};

export const PUBLISHED = {
  'MCP 1.32.0': mcp('mcp-sdk-1.32.0'),
  // Since then it replaces the code of its arrays and records. `z.compile` ignores that code, and a stream runs it.
  'MCP, newest': mcp('@modelcontextprotocol/sdk'),
  'other packages': {
    least: 1,
    cases: {
      '@ag-ui/core': published('@ag-ui/core/schemas', 'EventSchemas', agentEvents),
      '@aws-lambda-powertools/parser': published(
        '@aws-lambda-powertools/parser/schemas',
        'SqsRecordSchema',
        queueRecords,
      ),
      '@mistralai/mistralai': published(
        '@mistralai/mistralai/models/components',
        'ChatCompletionResponse$inboundSchema',
        completions,
      ),
      'zod-geojson': published('zod-geojson', 'GeoJSONFeatureSchema', features),
    },
  },
};
