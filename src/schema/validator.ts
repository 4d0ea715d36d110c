import { acceleration, type ValueShortcut } from './acceleration.js';
import { interpret } from './interpret/interpret.js';
import { parserOf } from './interpret/interpreter.js';
import { type Parser, ROOT, type Settings, within } from './interpret/run.js';
import type { ErrorMap, PathKey } from './issues.js';
import type { Node } from './node.js';
import { GIVE_BACK } from './signals.js';

export interface ParseParams {
  errorMap?: ErrorMap | undefined;
  /** Put before the path of every issue. */
  path?: PathKey[] | undefined;
}

// Generating takes about as long as interpreting a hundred values.
const USES_BEFORE_GENERATING = 100;
const SYNC: Settings = { async: false, maxIssues: Number.POSITIVE_INFINITY };
const ASYNC: Settings = { ...SYNC, async: true };

/** Validates plain values against one schema, with generated code once that pays. */
export class Validator {
  readonly #node: Node;
  #parser: Parser | undefined;
  #shortcut: ValueShortcut | undefined;
  #uses = 0;

  constructor(node: Node) {
    this.#node = node;
  }

  /** Gives what `interpret` gives. */
  run(input: unknown, async: boolean, params: ParseParams | undefined): unknown {
    if (acceleration.codegen) {
      const shortcut = this.#shortcut ?? this.#warmUp();
      const value = shortcut ? shortcut.read(input) : GIVE_BACK;
      if (value !== GIVE_BACK) return shortcut?.rest ? this.#interpret(shortcut.rest, value, async, params) : value;
    }
    this.#parser ??= parserOf(this.#node);
    return this.#interpret(this.#parser, input, async, params);
  }

  #warmUp(): ValueShortcut | undefined {
    if (this.#uses > USES_BEFORE_GENERATING) return undefined;
    this.#shortcut = acceleration.shortcutFor?.(this.#node, this.#uses++ === USES_BEFORE_GENERATING);
    return this.#shortcut;
  }

  #interpret(parser: Parser, input: unknown, async: boolean, params: ParseParams | undefined): unknown {
    const settings = async ? ASYNC : SYNC;
    if (!params) return interpret(parser, input, settings);
    return interpret(
      parser,
      input,
      { ...settings, errorMap: params.errorMap },
      params.path?.reduce((place, key) => within(place, key), ROOT),
    );
  }
}
