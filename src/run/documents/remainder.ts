import { parserOf } from '../../schema/interpret/interpreter.js';
import { ABORTED, after, NotValid } from '../../schema/interpret/outcome.js';
import { type Finding, keep, type Parser, pathOf, type Run, report } from '../../schema/interpret/run.js';
import type { IssueData, PathKey } from '../../schema/issues.js';
import type { Node, StreamedArray } from '../../schema/node.js';

/**
 * Validates a document whose streamed arrays have been emptied. Its schema may find them too short, so those issues
 * are dropped, and the true lengths are checked in their place.
 */
export class Remainder {
  readonly schema: Node;
  #paths = new Set<string>();
  #lengthIssues: IssueData[] = [];
  #mostDropped = 0;

  constructor(document: Node) {
    const parse = parserOf(document);
    const parser: Parser = (input, run, place) => {
      // By the time that an async schema is done, the next document may have begun.
      const [paths, lengthIssues] = [this.#paths, this.#lengthIssues];
      const { settings } = run.session;
      const session = { ...run.session, settings: { ...settings, maxIssues: settings.maxIssues + this.#mostDropped } };
      const own: Run = { session, findings: [], trial: undefined };
      const counts = ({ place: at, data, node }: Finding): boolean => {
        // Other libraries have codes of their own, and their arrays are streamed only if they have no rule but a length.
        const mayBeLength = data.code === 'too_small' || (node as Node).kind === 'foreign';
        return !mayBeLength || !paths.has(JSON.stringify([...pathOf(at), ...(data.path ?? [])]));
      };
      return after(parse(input, own, place), (outcome) => {
        const findings = own.findings.filter(counts);
        for (const finding of findings) keep(run, finding);
        for (const issue of lengthIssues) report(run, document, place, input, issue);
        if (findings.length + lengthIssues.length > 0) return ABORTED;
        return outcome instanceof NotValid ? input : outcome;
      });
    };
    this.schema = { kind: 'native', parser };
  }

  /** For the next document. */
  clear(): void {
    this.#paths = new Set();
    this.#lengthIssues = [];
    this.#mostDropped = 0;
  }

  noteArray(path: PathKey[], { checks }: StreamedArray, length: number): void {
    if (checks.length === 0) return;
    this.#paths.add(JSON.stringify(path));
    this.#mostDropped += 2 * checks.length;
    for (const check of checks)
      if (!check.passes({ length })) this.#lengthIssues.push({ ...check.issue({ length }), path });
  }
}
