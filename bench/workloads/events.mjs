import { createText } from '../data/text.mjs';

const PLANS = ['free', 'team', 'enterprise'];

export const events = {
  schema(s) {
    const event = (type, fields) =>
      s.object({
        id: s.string().length(16),
        type: s.literal(type),
        at: s.number().int().positive(),
        userId: s.number().int().positive(),
        ...fields,
      });
    const basketLine = s.object({ sku: s.string(), quantity: s.number().int().min(1), price: s.number().min(0) });
    return s.discriminatedUnion('type', [
      event('view', { url: s.string().min(1), referrer: s.string().nullable(), seconds: s.number().min(0) }),
      event('click', { target: s.string(), x: s.number().int(), y: s.number().int() }),
      event('search', { query: s.string().min(1).max(200), hits: s.number().int().min(0) }),
      event('purchase', { basket: s.array(basketLine).min(1), total: s.number().min(0) }),
      event('signup', { email: s.string().min(3), plan: s.enum(PLANS), invited: s.boolean() }),
    ]);
  },

  items(random) {
    const text = createText(random);
    const basketLine = () => ({ sku: random.hex(8), quantity: random.skewed(1, 9), price: random.decimal(1, 300, 2) });
    const fieldsByType = {
      view: () => ({
        url: text.url(),
        referrer: random.chance(0.6) ? text.url() : null,
        seconds: random.skewed(0, 6000) / 10,
      }),
      click: () => ({
        target: `#${text.word()}-${text.word()}`,
        x: random.integer(0, 1919),
        y: random.skewed(0, 9000),
      }),
      search: () => ({ query: text.sentence(1, 10), hits: random.skewed(0, 50_000) }),
      purchase: () => ({ basket: random.list(random.skewed(1, 10), basketLine), total: random.decimal(1, 2000, 2) }),
      signup: () => ({ email: text.email(), plan: random.pickSkewed(PLANS), invited: random.chance(0.3) }),
    };
    const traffic = ['view', 'view', 'view', 'click', 'click', 'click', 'search', 'search', 'purchase', 'signup'];
    let at = text.instant();
    return () => {
      at += random.skewed(0, 900);
      const type = random.pick(traffic);
      // The tag is not the first key, since a reader cannot count on that.
      return { id: random.hex(16), type, at, userId: random.integer(1, 5_000_000), ...fieldsByType[type]() };
    };
  },
};
