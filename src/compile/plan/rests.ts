// The steps of a schema's second half that go by what its first half has left.

import { LEFT_OUT, type OpenField, objectFinisher, settleField, UNSETTLED } from '../../schema/gaps.js';
import { parserOf } from '../../schema/interpret/interpreter.js';
import { after, combine, NotValid } from '../../schema/interpret/outcome.js';
import { branchOf, keep, type Parser, type Place, type Run, within } from '../../schema/interpret/run.js';
import { firstMatch } from '../../schema/interpret/unions.js';
import { type Node, UNKNOWN } from '../../schema/node.js';
import { Chosen, GIVE_BACK } from '../../schema/signals.js';
import { isInheritedName, type Members } from '../../schema/values.js';

export const native = (parser: Parser): Node => ({ kind: 'native', parser });

/** An object that is being finished, with its fields that have failed or wait. */
interface Patching {
  readonly object: Members;
  readonly place: Place;
  unsettled: { readonly outcome: NotValid; settle(output: unknown): void }[] | undefined;
}

/** Changes only the fields of `rest` that have something left to do, in the object that `pure` has just built. */
export function patch(pure: Node<'object'>, rest: Node<'object'>, isJson: boolean): Node {
  const keys = rest.fields.map(([key]) => key);
  const fields = rest.fields.flatMap(([key, field], index) => {
    const { ifMissing } = pure.fields[index][1];
    const isInherited = isInheritedName(key);
    return field === UNKNOWN ? [] : { key, ifPresent: true, ifMissing, isInherited, parse: parserOf(field) };
  });
  const finish = objectFinisher(keys, fields, (field, value, patching: Patching, run: Run) => {
    const { object, place } = patching;
    const isMissing = value === undefined && (isJson || !Object.hasOwn(object, field.key));
    const outcome = field.parse(value, run, within(place, field.key));
    if (!(outcome instanceof NotValid)) return isMissing && outcome === undefined ? LEFT_OUT : outcome;
    patching.unsettled ??= [];
    patching.unsettled.push({ outcome, settle: settler(object, field, value, isMissing) });
    return UNSETTLED;
  });
  const settler = (object: Members, field: OpenField, value: unknown, isMissing: boolean) => (output: unknown) =>
    settleField(object, field, value, isMissing && output === undefined ? LEFT_OUT : output, keys);
  return native((input, run, place) => {
    const patching: Patching = { object: input as Members, place, unsettled: undefined };
    finish(patching.object, patching, run);
    return patching.unsettled ? settleLater(patching.object, patching.unsettled) : input;
  });
}

function settleLater(object: Members, unsettled: NonNullable<Patching['unsettled']>): unknown {
  const outcomes = unsettled.map(({ outcome }) => outcome);
  return combine(outcomes, false, (outputs) => {
    for (const [index, { settle }] of unsettled.entries()) settle(outputs[index]);
    return object;
  });
}

/** Finishes the option that was chosen. If that fails, the whole union runs, and the option only repeats its answer. */
export function finishChoice(node: Node<'union' | 'catch'>, rests: readonly Node[]): Node {
  const whole = parserOf(node);
  const parsers = rests.map(parserOf);
  return native((chosen, run, place) => {
    if (!(chosen instanceof Chosen)) return chosen === undefined ? whole(chosen, run, place) : chosen;
    const { option, value } = chosen.turns[0] ?? { option: 0, value: GIVE_BACK };
    if (value === GIVE_BACK || chosen.gaps.length > 0 || node.kind === 'catch') return whole(chosen.input, run, place);
    const branch = branchOf(run);
    return after(parsers[option](value, branch, place), (outcome) => {
      if (!(outcome instanceof NotValid)) return outcome;
      const repeat: Parser = (_input, later) => {
        for (const finding of branch.findings) keep(later, finding);
        return outcome;
      };
      const options = node.options.map((each, index) => (index === option ? repeat : parserOf(each)));
      return firstMatch(node, options)(chosen.input, run, place);
    });
  });
}
