// Which types a map tells apart, and the colour and symbol of each.
import type { Mark } from "../../geometry/marks.js";
import { SYMBOL_COUNT, type Key } from "./chart.js";
import { CONFUSED, distanceBetween, hashOf, MOST_TYPES, seriesOf, typeColours } from "./type-colours.js";

export interface TypeKey extends Key {
  readonly type: string;
  readonly count: number;
}

/** Colours nearer than this need different symbols. */
const ALIKE = 90;

const inNaturalOrder = (a: string, b: string): number => a.localeCompare(b, "en", { numeric: true });

/** Missing values are not counted. */
export function countsOfTypes(mark: Mark): Map<string, number> {
  const counts = new Map<unknown, number>();
  for (const value of mark) if (value !== null && !Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  return new Map([...counts].map(([value, count]) => [String(value), count]));
}

function areAlike(a: Key, b: Key, within = ALIKE): boolean {
  return distanceBetween(a.colour, b.colour) < within;
}

/** For a map that has no symbols to tell like colours apart. */
export function likeColoursNote(keys: readonly TypeKey[]): string {
  const pairs = keys.flatMap((a, k) =>
    keys.slice(k + 1).flatMap((b) => (areAlike(a, b, CONFUSED) ? `${a.type} and ${b.type}` : [])),
  );
  if (pairs.length === 0) return "";
  return `Close in colour: ${pairs.slice(0, 2).join("; ")}${pairs.length > 2 ? "; and more" : ""}. Set colours to "distinct" to part them.`;
}

/** A type keeps the symbol of its name, unless one before it has that and a like colour. */
function withSymbols(keys: readonly TypeKey[]): TypeKey[] {
  const done: TypeKey[] = [];
  for (const key of keys) {
    const alike = done.filter((other) => areAlike(key, other));
    const { stem, place } = seriesOf(key.type);
    const first = stem === key.type ? hashOf(stem) : place;
    const variants = Array.from({ length: SYMBOL_COUNT }, (_, k) => (first + k) % SYMBOL_COUNT);
    done.push({
      ...key,
      variant: variants.find((each) => alike.every(({ variant }) => variant !== each)) ?? variants[0],
    });
  }
  return done;
}

/** All the `tested` types, and then the commonest for as long as there are colours. */
export function typeKeys(
  counts: ReadonlyMap<string, number>,
  tested: readonly string[],
  chosen: Readonly<Record<string, string>>,
): TypeKey[] {
  const isWanted = (type: string): boolean => tested.includes(type);
  const all = [...counts.keys()];
  const others = all
    .filter((type) => !isWanted(type))
    .sort((a, b) => counts.get(b)! - counts.get(a)! || (a < b ? -1 : 1));
  const wanted = all.filter(isWanted);
  const shown = [...wanted, ...others.slice(0, Math.max(0, MOST_TYPES - wanted.length))].sort(inNaturalOrder);
  const colours = typeColours(shown, chosen);
  return withSymbols(
    shown.map((type) => {
      const count = counts.get(type)!;
      return { type, count, label: `${type} (${count})`, colour: colours.get(type)!, shape: "dot" };
    }),
  );
}
