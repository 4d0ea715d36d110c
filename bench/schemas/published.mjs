// Schemas that packages publish, with made-up items of the form that each describes.
import { createText } from '../data/text.mjs';
import * as makersOf from './items.mjs';

/** `name` is that of an export, or picks the schema from all of them. */
const published = (module, name, makers, library = 'zod') => ({
  libraries: [library],
  async [library === 'valibot' ? library : 'zod']() {
    const exports = await import(module);
    return typeof name === 'string' ? exports[name] : name(exports);
  },
  items(random) {
    const choices = makers(random, createText(random));
    return () => random.pickSkewed(choices)();
  },
});

const mcp = (name, least) => {
  const module = `${name}/types.js`;
  return {
    least,
    cases: {
      CallToolResultSchema: published(module, 'CallToolResultSchema', (random, text) => [
        () => makersOf.toolResult(random, text),
      ]),
      JSONRPCMessageSchema: published(module, 'JSONRPCMessageSchema', makersOf.rpcMessages),
      ClientRequestSchema: published(module, 'ClientRequestSchema', makersOf.requests),
    },
  };
};

export const PUBLISHED = {
  'MCP 1.32.0': mcp('mcp-sdk-1.32.0', 1.5),
  // Since then it replaces the code of its arrays and records. `z.compile` ignores that code, and a stream runs it.
  'MCP, newest': mcp('@modelcontextprotocol/sdk', 0.7),
  'agent SDKs': {
    least: 1.2,
    cases: {
      ai: published('ai', 'modelMessageSchema', makersOf.modelMessages),
      // Its `exports` leave the schemas out.
      '@agentclientprotocol/sdk': published(
        '../node_modules/@agentclientprotocol/sdk/dist/v1/schema/zod.gen.js',
        'zSessionNotification',
        makersOf.sessionUpdates,
      ),
    },
  },
  'other packages': {
    least: 1,
    cases: {
      '@ag-ui/core': published('@ag-ui/core/schemas', 'EventSchemas', makersOf.agentEvents),
      '@aws-lambda-powertools/parser': published(
        '@aws-lambda-powertools/parser/schemas',
        'SqsRecordSchema',
        makersOf.queueRecords,
      ),
      '@mistralai/mistralai': published(
        '@mistralai/mistralai/models/components',
        'ChatCompletionResponse$inboundSchema',
        makersOf.completions,
      ),
      'zod-geojson': published('zod-geojson', 'GeoJSONFeatureSchema', makersOf.features),
    },
  },
  'the floor': {
    least: 0.9,
    uncompiled: true,
    cases: {
      'zod-package-json': published('zod-package-json', 'PackageJson', makersOf.manifests),
      '@near-js/jsonrpc-types': published(
        '@near-js/jsonrpc-types',
        (all) => all.SignedTransactionViewSchema(),
        makersOf.transactions,
      ),
      '@buildwithlayer/openapi-zod-spec': published(
        '@buildwithlayer/openapi-zod-spec/3/0/4/operation.js',
        'Operation',
        makersOf.operations,
        'zod3',
      ),
      '@c15t/schema': published('@c15t/schema', 'postSubjectInputSchema', makersOf.consents, 'valibot'),
      '@nktkas/hyperliquid': published('@nktkas/hyperliquid/api/exchange', 'OrderRequest', makersOf.orders, 'valibot'),
    },
  },
};
