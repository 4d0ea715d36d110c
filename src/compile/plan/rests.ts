// The steps of a schema's second half that go by what its first half has left.

import { fillIn, leaveOpen } from '../../schema/gaps.js';
import { parserOf } from '../../schema/interpret/interpreter.js';
import { memberReader } from '../../schema/interpret/objects.js';
import { after, combine, NotValid } from '../../schema/interpret/outcome.js';
import { branchOf, keep, type Parser, within } from '../../schema/interpret/run.js';
import { type Node, UNKNOWN } from '../../schema/node.js';
import { Chosen } from '../../schema/signals.js';
import { isInheritedName, type Members, setMember } from '../../schema/values.js';

export const native = (parser: Parser): Node => ({ kind: 'native', parser });

interface UnsettledField {
  readonly outcome: NotValid;
  readonly isMissing: boolean;
  settle(members: Members, value: unknown, isMissing: boolean): void;
}

/** Changes only the fields of `rest` that have something left to do, in the object that `pure` has just built. */
export function patch(pure: Node<'object'>, rest: Node<'object'>, isJson: boolean): Node {
  const keys = rest.fields.map(([key]) => key);
  const fields = rest.fields.flatMap(([key, field], index) => {
    const gap = pure.fields[index][1].ifMissing;
    const settle = (members: Members, value: unknown, isMissing: boolean): void => {
      if (!isMissing || !gap) setMember(members, key, value);
      else if (value === undefined) leaveOpen(members, key, gap);
      else fillIn(members, key, value, gap, keys);
    };
    return field === UNKNOWN
      ? []
      : { key, parse: parserOf(field), gap, settle, read: isInheritedName(key) && memberReader(key) };
  });
  return native((input, run, place) => {
    const members = input as Members;
    let unsettled: UnsettledField[] | undefined;
    for (let index = 0; index < fields.length; index++) {
      const { key, parse, gap, settle, read } = fields[index];
      const value = read ? read(members) : members[key];
      if (value === undefined && !gap) continue;
      const isMissing = value === undefined && (isJson || !Object.hasOwn(members, key));
      const outcome = parse(value, run, within(place, key));
      if (outcome instanceof NotValid) unsettled = [...(unsettled ?? []), { outcome, settle, isMissing }];
      else if (isMissing || !Object.is(outcome, value)) settle(members, outcome, isMissing);
    }
    return unsettled ? settleLater(members, unsettled) : members;
  });
}

function settleLater(members: Members, unsettled: readonly UnsettledField[]): unknown {
  const outcomes = unsettled.map(({ outcome }) => outcome);
  return combine(outcomes, false, (values) => {
    for (const [index, { settle, isMissing }] of unsettled.entries()) settle(members, values[index], isMissing);
    return members;
  });
}

/** Finishes the option that was chosen. If that fails, the whole union runs, and the option only repeats its answer. */
export function finishChoice(node: Node<'union' | 'catch'>, rests: readonly Node[]): Node {
  const whole = parserOf(node);
  const parsers = rests.map(parserOf);
  return native((chosen, run, place) => {
    if (!(chosen instanceof Chosen)) return chosen === undefined ? whole(chosen, run, place) : chosen;
    if (chosen.option < 0 || chosen.failing.length > 0 || node.kind === 'catch') return whole(chosen.input, run, place);
    const branch = branchOf(run);
    return after(parsers[chosen.option](chosen.value, branch, place), (outcome) => {
      if (!(outcome instanceof NotValid)) return outcome;
      const repeat = native((_input, later) => {
        for (const finding of branch.findings) keep(later, finding);
        return outcome;
      });
      const options = node.options.map((option, index) => (index === chosen.option ? repeat : option));
      return parserOf({ ...node, options })(chosen.input, run, place);
    });
  });
}
