import type { Valibot } from '../../adapters/valibot/definition.js';
import { type Finding, pathOf } from '../../schema/interpret/run.js';
import type { ValIssue } from '../../schema/issues.js';
import type { Node } from '../../schema/node.js';
import { childAt } from '../../schema/values.js';
import type { Anchor } from '../../stream/framing/joined-text.js';
import { storedIssues } from '../parts/stored-issues.js';
import { excerptOf, locationsOf, spansFor } from '../places/locate.js';
import type { Reject, StoredIssue } from '../types.js';
import { closestIn } from './closest.js';
import { type ArkError, arkLead, codedLead, type Lead } from './leads.js';
import { causeIn } from './stored.js';
import { type ValibotIssue, valibotLead } from './valibot.js';

/** For a finding whose issue has been made. */
export function leadOf({ data, place, node, branches, source, issue }: Finding): Lead {
  const root = pathOf(place);
  const { schema, adapted } = node as Node<'foreign'>;
  if (source && adapted?.vendor === 'valibot') return valibotLead(source as ValibotIssue, schema as Valibot, root);
  if (source && adapted?.vendor === 'arktype') return arkLead(source as ArkError, root);
  const lead = codedLead({ ...data, message: (issue as ValIssue).message }, root);
  return branches ? { ...lead, options: () => branches.map((branch) => branch.map(leadOf)) } : lead;
}

const mayBeChoice = ({ data: { code }, source }: Finding): boolean =>
  code === 'custom'
    ? source !== undefined && (childAt(source, 'type') ?? childAt(source, 'code')) === 'union'
    : code === 'invalid_union' || code === 'invalid_key' || code === 'invalid_element';

/** Why a choice failed: the issue of the option that came closest, with its path from the item. */
function causeOf(finding: Finding): ValIssue | undefined {
  if (!mayBeChoice(finding)) return undefined;
  const { input, place } = finding;
  const lead = closestIn(leadOf(finding), (path) => path.slice(place.depth).reduce(childAt, input));
  if (!lead) return undefined;
  // What a choice without a closest option holds is in the issue above it already.
  const { unionErrors: _ours, errors: _zod, ...fields } = lead.issue as Record<string, unknown>;
  return { ...fields, path: lead.path } as ValIssue;
}

/** `issues` are those of the `findings`. */
export function addCauses(issues: readonly StoredIssue[], findings: readonly Finding[]): void {
  for (let index = 0; index < findings.length; index++) {
    const cause = causeOf(findings[index]);
    if (cause) [issues[index].cause] = storedIssues([cause]);
  }
}

/** An issue keeps its own place, but its excerpt marks the value of its cause. */
export function locateCauses({ issues, excerpts = [] }: Reject, bytes: Uint8Array, anchors: readonly Anchor[]): void {
  if (!issues.some(causeIn)) return;
  const spans = spansFor(
    bytes,
    issues.map((issue) => causeIn(issue) ?? issue),
    true,
  );
  for (const [index, at] of locationsOf(bytes, spans, anchors).entries()) {
    const cause = causeIn(issues[index]);
    if (!cause) continue;
    cause.at = at;
    if (index < excerpts.length) excerpts[index] = excerptOf(bytes, spans[index]);
  }
}
