import { createText } from '../data/text.mjs';

const STATUSES = ['delivered', 'shipped', 'paid', 'pending', 'cancelled'];
const CURRENCIES = ['USD', 'EUR', 'GBP', 'JPY'];

/** Orders with 48 members, of which the schema keeps 8 from all over the record. */
export const wideRecords = {
  schema: (s) =>
    s.object({
      id: s.number().int().positive(),
      status: s.enum(STATUSES),
      createdAt: s.string().min(1),
      customer: s.object({ id: s.number().int(), name: s.string().min(1), email: s.string() }),
      currency: s.enum(CURRENCIES),
      total: s.number().nonnegative(),
      trackingUrl: s.string().nullable(),
      labels: s.array(s.string()),
    }),

  items(random) {
    const text = createText(random);
    const money = (max) => random.decimal(0, max, 2);
    const sometimes = (probability, make) => (random.chance(probability) ? make() : null);
    const address = () => ({
      street: `${random.skewed(1, 2000)} ${text.name()}`,
      city: text.word(),
      zip: String(random.integer(10_000, 99_999)),
    });
    const orderLine = () => ({
      sku: random.hex(8),
      title: text.sentence(2, 8),
      quantity: random.skewed(1, 12),
      price: money(300),
    });
    let id = 1_000_000;
    return () => ({
      id: id++,
      reference: random.hex(12),
      channel: random.pickSkewed(['web', 'app', 'phone', 'store']),
      status: random.pickSkewed(STATUSES),
      revision: random.skewed(1, 30),
      test: random.chance(0.01),
      createdAt: text.timestamp(),
      updatedAt: text.timestamp(),
      paidAt: sometimes(0.8, text.timestamp),
      cancelledAt: sometimes(0.05, text.timestamp),
      customer: { id: random.integer(1, 900_000), name: text.name(), email: text.email() },
      locale: random.pickSkewed(['en-US', 'en-GB', 'de-DE', 'ja-JP']),
      phone: sometimes(0.6, () => `+1${random.integer(2_000_000_000, 9_999_999_999)}`),
      newsletter: random.chance(0.4),
      billing: address(),
      shipping: address(),
      lines: random.list(random.skewed(1, 8), orderLine),
      currency: random.pickSkewed(CURRENCIES),
      rate: random.decimal(0.5, 2, 6),
      subtotal: money(900),
      discount: money(40),
      coupon: sometimes(0.2, text.word),
      tax: money(150),
      taxIncluded: random.chance(0.5),
      postage: money(25),
      total: money(1100),
      refunded: random.chance(0.05) ? money(200) : 0,
      gateway: text.word(),
      paymentId: random.hex(24),
      instalments: random.skewed(1, 12),
      risk: random.decimal(0, 1, 4),
      reviewed: random.chance(0.1),
      warehouse: random.integer(1, 60),
      carrier: text.word(),
      grams: random.skewed(20, 30_000),
      dimensions: random.list(3, () => random.decimal(1, 120, 1)),
      trackingUrl: sometimes(0.7, () => `${text.url()}?parcel=${random.hex(16)}`),
      gift: random.chance(0.1),
      note: sometimes(0.3, () => `${text.sentence(3, 30)}\n"${text.name()}"`),
      referrer: sometimes(0.6, text.url),
      landing: text.urlPath(),
      campaign: sometimes(0.4, text.word),
      session: random.hex(16),
      labels: random.list(random.integer(0, 4), text.word),
      points: random.skewed(0, 5000),
      assignee: sometimes(0.2, text.name),
      exported: random.chance(0.7),
      syncedAt: text.instant(),
    });
  },
};
