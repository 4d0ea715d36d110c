// Made-up items for the published schemas. Each function gives makers of items, the most frequent first.
export const toolResult = (random, text) => ({
  content: random.list(random.integer(1, 3), () =>
    random.chance(0.8)
      ? { type: 'text', text: text.sentence(5, 60) }
      : { type: 'resource_link', uri: `file:///${text.word()}/${text.word()}.md`, name: text.word() },
  ),
  ...(random.chance(0.3) && { structuredContent: { count: random.integer(0, 99), [text.word()]: text.name() } }),
  isError: random.chance(0.05),
});

export const requests = (random, text) => [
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

export function rpcMessages(random, text) {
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

export const agentEvents = (random, text) => [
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

export const queueRecords = (random, text) => [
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

export const completions = (random, text) => [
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

export function features(random, text) {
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

export function modelMessages(random, text) {
  const part = () => ({ type: 'text', text: text.sentence(5, 60) });
  const call = () => ({ toolCallId: random.hex(24), toolName: text.word() });
  const input = () => ({ query: text.sentence(2, 8), limit: random.integer(1, 50) });
  return [
    () => ({ role: 'assistant', content: [part(), { type: 'tool-call', ...call(), input: input() }] }),
    () => ({ role: 'user', content: random.chance(0.5) ? text.sentence(5, 40) : [part()] }),
    () => ({ role: 'tool', content: [{ type: 'tool-result', ...call(), output: { type: 'json', value: input() } }] }),
    () => ({ role: 'assistant', content: [{ type: 'reasoning', text: text.sentence(10, 60) }, part()] }),
    () => ({ role: 'user', content: [part(), { type: 'image', image: `https://example.com/${random.hex(12)}.png` }] }),
    () => ({ role: 'system', content: text.sentence(10, 40) }),
  ];
}

export function sessionUpdates(random, text) {
  const update = (sessionUpdate, body) => () => ({ sessionId: random.hex(24), update: { sessionUpdate, ...body() } });
  const content = () => ({ content: { type: 'text', text: text.sentence(1, 20) } });
  const call = (status) => ({ toolCallId: random.hex(24), status });
  return [
    update('agent_message_chunk', content),
    update('agent_thought_chunk', content),
    update('tool_call_update', () => ({ ...call('completed'), content: [{ type: 'content', ...content() }] })),
    update('tool_call', () => ({
      ...call('pending'),
      title: text.sentence(2, 6),
      kind: 'read',
      locations: [{ path: `/src/${text.word()}.ts`, line: random.integer(1, 500) }],
    })),
  ];
}

export function manifests(random, text) {
  const version = () => random.list(3, () => random.integer(0, 20)).join('.');
  const ranges = () => Object.fromEntries(random.list(random.integer(0, 10), () => [text.word(), `^${version()}`]));
  return [
    () => ({
      name: text.word(),
      version: version(),
      description: text.sentence(4, 14),
      keywords: random.list(random.integer(0, 6), () => text.word()),
      license: 'MIT',
      author: random.chance(0.5) ? text.name() : { name: text.name(), email: text.email() },
      repository: { type: 'git', url: `https://example.com/${text.word()}.git` },
      exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' } },
      scripts: { build: 'tsc', test: 'vitest run' },
      dependencies: ranges(),
      devDependencies: ranges(),
    }),
  ];
}

export function transactions(random, text) {
  const deposit = () => String(random.integer(0, 1e9));
  const transaction = (action) => () => ({
    signerId: `${text.word()}.near`,
    publicKey: `ed25519:${random.hex(44)}`,
    nonce: random.integer(1, 1e9),
    receiverId: `${text.word()}.near`,
    actions: random.list(random.integer(1, 3), action),
    signature: `ed25519:${random.hex(88)}`,
    hash: random.hex(44),
  });
  return [
    transaction(() => ({
      FunctionCall: { methodName: text.word(), args: random.hex(60), gas: 3e13, deposit: deposit() },
    })),
    transaction(() => ({ Transfer: { deposit: deposit() } })),
  ];
}

export function operations(random, text) {
  const description = () => text.sentence(3, 15);
  const content = () => ({ 'application/json': { schema: { $ref: `#/components/schemas/${text.word()}` } } });
  const parameter = () => ({ name: text.word(), in: 'query', description: description(), schema: { type: 'string' } });
  return [
    () => ({
      operationId: text.word(),
      summary: description(),
      tags: [text.word()],
      parameters: random.list(random.integer(0, 3), parameter),
      responses: { 200: { description: description(), content: content() }, 404: { description: description() } },
    }),
  ];
}

export function consents(random, text) {
  const consent = (type, body) => () => ({
    type,
    subjectId: `sub_${random.hex(16).replaceAll('0', 'z')}`,
    domain: `${text.word()}.com`,
    givenAt: random.integer(1.7e12, 1.8e12),
    ...body?.(),
  });
  return [
    consent('cookie_banner', () => ({ preferences: { necessary: true, marketing: random.chance(0.4) } })),
    consent('privacy_policy', () => ({ policyId: random.hex(16) })),
    consent('marketing_communications'),
  ];
}

export function orders(random) {
  const amount = () => String(random.decimal(1, 5000, 2));
  const order = () => ({
    a: random.integer(0, 200),
    b: random.chance(0.5),
    p: amount(),
    s: amount(),
    r: false,
    t: random.chance(0.8)
      ? { limit: { tif: 'Gtc' } }
      : { trigger: { isMarket: true, triggerPx: amount(), tpsl: 'sl' } },
  });
  return [
    () => ({
      action: { type: 'order', orders: random.list(random.integer(1, 3), order), grouping: 'na' },
      nonce: random.integer(1.7e12, 1.8e12),
      signature: { r: `0x${random.hex(64)}`, s: `0x${random.hex(64)}`, v: 27 },
    }),
  ];
}
