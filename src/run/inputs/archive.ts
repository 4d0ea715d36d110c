import { closeStored, openStored } from '../../node/stored-file.js';
import { type ZipEntry, zipEntries } from '../../node/zip-directory.js';
import { failureOf } from '../parts/failure.js';
import type { Found } from '../types.js';
import { hiddenDataIn, isHidden, isNamedAsData, isPattern, shownBy, withPlainParentheses } from './data-files.js';
import type { PassedOver } from './passed-over.js';

/** Gives how many of the steps of a member's name have been asked for, or nothing if it is not among what was. */
type Selector = (steps: readonly string[]) => number | undefined;

// A pattern is tried on each folder on a member's way, and a name can have 32,000 steps.
const MOST_STEPS_MATCHED = 100;

const stepsOf = (name: string): string[] => name.split('/').filter((step) => step !== '' && step !== '.');

async function selectorFor(inside: string, entries: readonly ZipEntry[]): Promise<Selector> {
  const wanted = stepsOf(inside);
  const byName: Selector = (steps) => (wanted.every((step, at) => steps[at] === step) ? wanted.length : undefined);
  if (!isPattern(inside) || entries.some(({ name }) => byName(stepsOf(name)) !== undefined)) return byName;
  const { default: picomatch } = await import('picomatch');
  const matches = picomatch(withPlainParentheses(wanted.join('/')));
  return (steps) => {
    for (let count = Math.min(steps.length, MOST_STEPS_MATCHED); count > 0; count--) {
      const path = steps.slice(0, count).join('/');
      if (matches(path)) return count;
    }
    return undefined;
  };
}

async function inputOf(archive: string, entry: ZipEntry, mayBeEmpty: boolean): Promise<Found> {
  const input = `${archive}/${entry.name}`;
  try {
    const member = await entry.locate();
    return { input, archive, member, size: member.size, mayBeEmpty };
  } catch (error) {
    return { input, archive, failure: failureOf(error) };
  }
}

/**
 * The inputs in a zip archive, by the rules for a folder. `inside` names a member, a folder or a pattern in it, or is
 * empty. `passedOver` hears of the members that are not read.
 */
export async function inArchive(archive: string, inside: string, passedOver: PassedOver): Promise<Found[]> {
  const file = await openStored(archive);
  if (!file) return [];
  try {
    const entries = await zipEntries(file);
    const select = await selectorFor(inside, entries);
    const isShown = shownBy(inside);
    const found: Found[] = [];
    for (const entry of entries) {
      const steps = stepsOf(entry.name);
      const asked = select(steps);
      if (asked === undefined) continue;
      if (!isShown(steps.slice(0, asked).join('/')) || steps.slice(asked).some(isHidden)) {
        const hidden = hiddenDataIn(steps, false, inside);
        if (hidden) passedOver.hidden.add(`${archive}/${hidden}`);
        continue;
      }
      const isData = asked === steps.length || isNamedAsData(steps[steps.length - 1]);
      if (isData && !entry.isLink) found.push(await inputOf(archive, entry, entry.name !== inside));
      else passedOver.others.add(`${archive}/${entry.name}`);
    }
    return found;
  } finally {
    await closeStored(file);
  }
}
