export type PrefixName = 'timestamp' | 'compose' | 'cri';

const TIME = `\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d:\\d\\d(?:[.,]\\d+)?(?:Z|[+-]\\d\\d:?\\d\\d)?`;
const COLOUR = `(?:\\x1b\\[[\\d;]*m)*`;

/** What container tools write before each line of a log. None can match across a line end. */
export const PREFIXES: Readonly<Record<PrefixName, RegExp>> = {
  cri: /* @__PURE__ */ new RegExp(`${TIME} std(?:out|err) [FP](?::\\w+)*(?: |$)`, 'my'),
  timestamp: /* @__PURE__ */ new RegExp(`${TIME}(?:[ \\t]|$)`, 'my'),
  compose: /* @__PURE__ */ new RegExp(`${COLOUR}\\w[\\w.-]* *\\|${COLOUR} ?${COLOUR}(?:${TIME}(?: |$))?`, 'my'),
};

/** The prefix that would leave JSON of this line. */
export function prefixOf(line: string): PrefixName | undefined {
  // What is left of a CRI line under 'timestamp'.
  if (/^std(out|err) [FP] /.test(line)) return 'cri';
  return (Object.keys(PREFIXES) as PrefixName[]).find((name) => {
    const pattern = PREFIXES[name];
    pattern.lastIndex = 0;
    return pattern.test(line) && (name === 'cri' || /^\s*[{[]/.test(line.slice(pattern.lastIndex)));
  });
}
