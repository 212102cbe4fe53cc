export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Not a date, a map, a typed array or the like. */
export function isPlainRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** Without the fields that are undefined, so that spreading it over defaults keeps those. */
export function definedIn(record: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined));
}

/** The names of an enum's members, in order. */
export function namesOf<Name extends string>(members: Readonly<Record<Name, number>>): [Name, ...Name[]] {
  return Object.keys(members) as [Name, ...Name[]];
}

/** An array, a typed array or the like. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return typeof value === "object" && value !== null && Number.isInteger((value as ArrayLike<unknown>).length);
}

/** A copy of plain data that cannot be changed, so that one call of a user's function cannot affect the next. */
export function frozenCopy<Value>(value: Value): Value {
  if (Array.isArray(value)) return Object.freeze(value.map(frozenCopy)) as Value;
  if (!isPlainRecord(value)) return value;
  return Object.freeze(
    Object.fromEntries(Object.entries(value).map(([key, each]) => [key, frozenCopy(each)])),
  ) as Value;
}

export function freezeInPlace<Value>(value: Value): Value {
  if (Array.isArray(value) || isPlainRecord(value)) Object.values(Object.freeze(value)).forEach(freezeInPlace);
  return value;
}

/** A copy that can be sent to another thread even if the value is behind a Proxy, as in a web framework's state. */
export function unproxied<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (value instanceof Float64Array) return Float64Array.from(Object.values(value)) as Value;
  if (Array.isArray(value)) return Array.from(value, unproxied) as Value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, each]) => (typeof each === "function" ? [] : [[key, unproxied(each)]])),
  ) as Value;
}
