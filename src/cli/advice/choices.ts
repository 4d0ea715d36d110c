// What was meant by a value that a flag does not take.
import { type Command, InvalidArgumentError, Option } from 'commander';

/** Other words for the values of any of the flags. */
const OTHER_WORDS: Readonly<Record<string, string>> = {
  ndjson: 'lines',
  jsonl: 'lines',
  jsonlines: 'lines',
  ldjson: 'lines',
  line: 'lines',
  jsonseq: 'values',
  sse: 'events',
  eventstream: 'events',
  object: 'record',
  xml: 'junit',
  typescript: 'ts',
  jsonschema: 'json',
};

function meantBy(text: string, own: Option, command: Command): string {
  const word = text.toLowerCase().replace(/[-_]/g, '');
  const value = Object.hasOwn(OTHER_WORDS, word) ? OTHER_WORDS[word] : word;
  const flag = [own, ...command.options].find(({ argChoices }) => argChoices?.includes(value))?.long;
  if (own.long !== '--format' || word !== 'json') return flag ? ` Write ${flag} ${value}` : '';
  return ` For input in JSON, leave --format out, or write --format array. For output in JSON, write ${flag} json`;
}

/** An option with these choices, whose refusal gives what to write. */
export function choiceOf(command: Command, flags: string, description: string, choices: readonly string[]): Option {
  const option = new Option(flags, description).choices(choices);
  return option.argParser((text) => {
    if (choices.includes(text)) return text;
    throw new InvalidArgumentError(`Allowed choices are ${choices.join(', ')}.${meantBy(text, option, command)}`);
  });
}
