export type Members = Record<string, unknown>;

/** Plain assignment to `__proto__` would change the prototype, and one to another inherited name fails if that is frozen. */
export function defineMember(target: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
}

export function setMember(target: Members, key: string, value: unknown): void {
  if (key === '__proto__') defineMember(target, key, value);
  else target[key] = value;
}

/** Names such as `constructor` seem to be on every object, so they count only as own keys. */
export function isInheritedName(key: string): boolean {
  return key in Object.prototype;
}

/** An own member or element, if `holder` has one there. */
export function childAt(holder: unknown, step: string | number): unknown {
  return typeof holder === 'object' && holder !== null && Object.hasOwn(holder, step)
    ? Reflect.get(holder, step)
    : undefined;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as Members).then === 'function';
}

/** The name that issues give to a value's type. */
export function typeName(value: unknown): string {
  if (typeof value !== 'object') return Number.isNaN(value) ? 'nan' : typeof value;
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  if (isThenable(value) && typeof (value as Promise<unknown>).catch === 'function') return 'promise';
  if (value instanceof Map) return 'map';
  if (value instanceof Set) return 'set';
  return value instanceof Date ? 'date' : 'object';
}

export function isMembers(value: unknown): value is Members {
  return typeName(value) === 'object';
}

export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

export const ignore = (): void => {};

/** If a sibling throws first, nobody is left to wait for a part's promise, and its rejection must not end the process. */
export function handled<T>(result: T): T {
  if (result instanceof Promise) result.catch(ignore);
  return result;
}
