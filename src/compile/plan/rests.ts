// The steps of a schema's second half that go by what its first half has left.
import { Chosen } from '../../schema/acceleration.js';
import { parserOf } from '../../schema/interpret/interpreter.js';
import { memberReader } from '../../schema/interpret/objects.js';
import { after, combine, Trouble } from '../../schema/interpret/outcome.js';
import { branchOf, keep, type Parser, within } from '../../schema/interpret/run.js';
import { type Node, UNKNOWN } from '../../schema/node.js';
import { isInheritedName, type Members, setMember } from '../../schema/values.js';

export const native = (parser: Parser): Node => ({ kind: 'native', parser });

/** Changes only the fields of `rest` that have something left to do, in the object that `pure` has just built. */
export function patch(pure: Node<'object'>, rest: Node<'object'>, isJson: boolean): Node {
  const rebuild = parserOf(rest);
  const fields = rest.fields.flatMap(([key, field], index) => {
    const { ifMissing } = pure.fields[index][1];
    return field === UNKNOWN
      ? []
      : { key, parse: parserOf(field), ifMissing, read: isInheritedName(key) && memberReader(key) };
  });
  // Only the tape's readers leave a place for a key that is to be added.
  const filled = isJson ? [] : fields.filter(({ ifMissing }) => ifMissing === 'fills');
  return native((input, run, place) => {
    const members = input as Members;
    for (let index = 0; index < filled.length; index++) {
      if (!Object.hasOwn(members, filled[index].key)) return rebuild(input, run, place);
    }
    let troubles: [key: string, outcome: Trouble, isMissing: boolean][] | undefined;
    for (let index = 0; index < fields.length; index++) {
      const { key, parse, ifMissing, read } = fields[index];
      const value = read ? read(members) : members[key];
      if (value === undefined && !ifMissing) continue;
      const isMissing = value === undefined && (isJson || !Object.hasOwn(members, key));
      const outcome = parse(value, run, within(place, key));
      if (outcome instanceof Trouble) {
        troubles ??= [];
        troubles.push([key, outcome, isMissing]);
      } else if (outcome !== value || (isMissing && ifMissing === 'fills')) settle(members, key, outcome, isMissing);
    }
    return troubles ? settleLater(members, troubles) : members;
  });
}

function settle(members: Members, key: string, value: unknown, isMissing: boolean): void {
  if (value === undefined && isMissing) delete members[key];
  else setMember(members, key, value);
}

function settleLater(members: Members, troubles: [string, Trouble, boolean][]): unknown {
  const outcomes = troubles.map(([, outcome]) => outcome);
  return combine(outcomes, false, (values) => {
    for (const [index, [key, , isMissing]] of troubles.entries()) settle(members, key, values[index], isMissing);
    return members;
  });
}

/** Finishes the option that was chosen. If that fails, the whole union runs, and the option only repeats its answer. */
export function finishChoice(node: Node<'union' | 'catch'>, rests: readonly Node[]): Node {
  const whole = parserOf(node);
  const parsers = rests.map(parserOf);
  return native((chosen, run, place) => {
    if (!(chosen instanceof Chosen)) return chosen === undefined ? whole(chosen, run, place) : chosen;
    if (chosen.option < 0 || node.kind === 'catch') return whole(chosen.input, run, place);
    const branch = branchOf(run);
    return after(parsers[chosen.option](chosen.value, branch, place), (outcome) => {
      if (!(outcome instanceof Trouble)) return outcome;
      const repeat = native((_input, later) => {
        for (const finding of branch.findings) keep(later, finding);
        return outcome;
      });
      const options = node.options.map((option, index) => (index === chosen.option ? repeat : option));
      return parserOf({ ...node, options })(chosen.input, run, place);
    });
  });
}
