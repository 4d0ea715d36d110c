import type { ErrorMap, IssueData, PathKey } from './issues.js';
import { defaultMessage } from './messages.js';

// On the global object, because the command may be another copy of the package than the one that a schema's module imports.
const GLOBAL_MAP = Symbol.for('jsonweir.errorMap');
const holder = globalThis as { [GLOBAL_MAP]?: ErrorMap | undefined };

/** Words every issue that has no message of its own. A schema's map and a call's map come after it. */
export function setErrorMap(map: ErrorMap): void {
  if (typeof map !== 'function') throw new TypeError('setErrorMap takes a function; resetErrorMap() removes the map');
  holder[GLOBAL_MAP] = map;
}

export function getErrorMap(): ErrorMap | undefined {
  return holder[GLOBAL_MAP];
}

export function resetErrorMap(): void {
  holder[GLOBAL_MAP] = undefined;
}

export function applyMap(map: ErrorMap | undefined, ...[issue, context]: Parameters<ErrorMap>): string {
  const answer = map?.(issue, context);
  return (typeof answer === 'string' ? answer : answer?.message) ?? context.defaultError;
}

/** Each map gets the message of the one before it as `defaultError`. */
export function messageFor(
  issue: IssueData & { path: PathKey[] },
  data: unknown,
  schemaMap: ErrorMap | undefined,
  callMap: ErrorMap | undefined,
): string {
  let defaultError = defaultMessage(issue);
  for (const map of [holder[GLOBAL_MAP], schemaMap, callMap]) {
    if (map) defaultError = applyMap(map, issue, { data, defaultError });
  }
  return defaultError;
}
