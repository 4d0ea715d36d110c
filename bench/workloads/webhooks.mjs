// GitHub's own examples of its webhooks, of about 60 kinds, in a random order.
import { readFileSync } from 'node:fs';

const EXAMPLES = '../node_modules/@octokit/webhooks-examples/api.github.com/index.json';

export const webhooks = {
  schema(s) {
    const account = s.object({ id: s.number().int(), login: s.string(), type: s.string().optional() });
    return s.object({
      action: s.string().optional(),
      sender: account.optional(),
      repository: s
        .object({
          id: s.number().int(),
          full_name: s.string().min(1),
          private: s.boolean(),
          owner: account,
          description: s.string().nullable().optional(),
          stargazers_count: s.number().int().min(0).optional(),
        })
        .optional(),
      organization: account.optional(),
      installation: s.object({ id: s.number().int() }).optional(),
    });
  },

  items(random) {
    const kinds = JSON.parse(readFileSync(new URL(EXAMPLES, import.meta.url), 'utf8'));
    const payloads = kinds.flatMap(({ examples }) => examples);
    return () => random.pick(payloads);
  },
};
