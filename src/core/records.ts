export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The names of an enum's members, in order. */
export function namesOf<Name extends string>(members: Readonly<Record<Name, number>>): [Name, ...Name[]] {
  return Object.keys(members) as [Name, ...Name[]];
}
