// What a study solves for: whose number it is, and the range in which to look.
import { alternativesOf, fieldsOf, type JsonSchema } from "../../core/json-schema.js";
import { OptionError } from "../../core/options.js";
import { isRecord } from "../../core/records.js";
import type { Combination, Fields } from "../../engine/grids.js";
import { isSolid } from "../../geometry/window.js";
import { modelFields } from "./grid.js";
import { asWritten } from "./ranges.js";
import type { ParsedSolve } from "./schema.js";
import type { Site } from "./windows.js";

/** The number that is solved for, in one model, test or window. */
export interface Unknown {
  readonly owner: "model" | "test" | "window";
  /** The study's own value, or else the start of the range. */
  readonly start: number;
  readonly isWhole: boolean;
  /** The range that was asked for, or else a default one, which may have to shrink. */
  readonly between: readonly [number, number];
  setIn(given: Fields, value: number): Fields;
}

/** A default range runs from the study's own value over this to that value times this. */
const REACH = 10;
/** A window's area, and so the work, grows with the square of its scale, and a volume with the cube. */
const REACH_OF_SCALE = { plane: 5, space: 3 };
const FEW_POINTS = 20;

export function valueAt(given: unknown, path: readonly string[]): unknown {
  return path.reduce((held, key) => (isRecord(held) && Object.hasOwn(held, key) ? held[key] : undefined), given);
}

function withValueAt(given: Fields, [key, ...inner]: readonly string[], value: number): Fields {
  return { ...given, [key]: inner.length === 0 ? value : withValueAt(given[key] as Fields, inner, value) };
}

/** Of the kinds that a schema allows, such as models or trends, the fields of the one that is given. */
function fieldsFor(given: Fields, schema: JsonSchema): Record<string, JsonSchema> {
  const isGiven = (kind: JsonSchema): boolean =>
    Object.entries(fieldsOf(kind)).every(([key, field]) => field.const === undefined || field.const === given[key]);
  return fieldsOf({ anyOf: alternativesOf(schema).filter(isGiven) });
}

function numberIn(field: JsonSchema): JsonSchema | undefined {
  return alternativesOf(field).find(({ type }) => type === "number" || type === "integer");
}

/** Undefined if there is no such number. A plug-in's is known only by being given, and has an empty schema. */
function fieldAt(given: unknown, schema: JsonSchema, [key, ...inner]: readonly string[]): JsonSchema | undefined {
  if (!isRecord(given)) return undefined;
  const own = fieldsFor(given, schema);
  const field = Object.hasOwn(own, key) ? own[key] : undefined;
  if (inner.length > 0)
    return fieldAt(given[key], "model" in Object(given[key]) ? modelFields() : (field ?? {}), inner);
  return field ? numberIn(field) : typeof given[key] === "number" ? {} : undefined;
}

/** The names that could be solved for in a model or a test, for an error's advice. */
export function numbersIn(given: Fields, schema: JsonSchema): string[] {
  return Object.keys({ ...given, ...fieldsFor(given, schema) }).filter((key) => fieldAt(given, schema, [key]));
}

function refuse(key: string, problem: string): OptionError {
  return new OptionError([key], problem, "invalid-study");
}

function checkNoGrid(name: string, varied: Fields): void {
  if (Object.hasOwn(varied, name)) throw refuse(name, "is solved for, so it cannot be a list. Give one value.");
}

function rangeAround(own: number, { minimum = -Infinity, maximum = Infinity }: JsonSchema): [number, number] {
  const ends = [own / REACH, own * REACH].map((end) => Math.min(maximum, Math.max(minimum, asWritten(end))));
  return [Math.min(...ends), Math.max(...ends)];
}

/** `for` may name its owner first, as in "model.scale". */
export function unknownIn(
  owner: "model" | "test",
  { value: given, varied }: Combination,
  schema: JsonSchema,
  solve: ParsedSolve | undefined,
): Unknown | undefined {
  if (!solve) return undefined;
  const steps = solve.for.split(".");
  const path = steps.length > 1 && steps[0] === owner ? steps.slice(1) : steps;
  const field = fieldAt(given, schema, path);
  if (!field) return undefined;
  const name = path.join(".");
  checkNoGrid(name, varied);
  const own = [valueAt(given, path), field.default].find((each) => typeof each === "number");
  if (!solve.between && !own)
    throw refuse(name, 'is solved for, and has no value to look around. Give one, or give "between" (--between).');
  const between = solve.between ?? rangeAround(own!, field);
  const looksWhole = [own, ...(solve.between ?? [])].every(Number.isInteger) && between[1] >= 10;
  const isWhole = field.type === "integer" || (solve.whole ?? (field.type === undefined && looksWhole));
  const ends = isWhole ? ([Math.ceil(between[0]), Math.floor(between[1])] as const) : between;
  if (ends[0] >= ends[1]) throw refuse(name, 'takes whole numbers, and the range holds too few. Widen "between".');
  return {
    owner,
    start: own ?? ends[0],
    isWhole,
    between: ends,
    setIn: (entry, value) => withValueAt(entry, path, value),
  };
}

export function isOfScale(solve: Pick<ParsedSolve, "for">): boolean {
  return ["scale", "windowScale", "window.scale"].includes(solve.for);
}

export function unknownScale({ window, scale, varied }: Site, solve: ParsedSolve | undefined): Unknown | undefined {
  if (!solve || !isOfScale(solve)) return undefined;
  checkNoGrid("windowScale", varied);
  const reach = REACH_OF_SCALE[isSolid(window) ? "space" : "plane"];
  const between = solve.between ?? [asWritten(scale / reach), asWritten(scale * reach)];
  if (between[0] <= 0)
    throw new OptionError(["solve", "between"], "must start above 0 for a window's scale.", "invalid-study");
  return { owner: "window", start: scale, isWhole: false, between, setIn: (entry) => entry };
}

/** The mean number of points at a value: null if that is not known, and undefined if the value cannot be used. */
export type CountAt = (value: number) => number | null | undefined;

/** Whether patterns grow with the value, to twice as many points or more. */
export function growsPatterns([low, high]: readonly [number, number], countAt: CountAt): boolean {
  return (countAt(high) ?? 0) >= 2 * (countAt(low) ?? Infinity);
}

/**
 * Draws each end of a default range in, towards the study's own value, until it can be used. A large pilot may have far
 * more points than the power needs, so the range then goes on down to a few.
 */
export function usableRange({ start, between, isWhole }: Unknown, countAt: CountAt): [number, number] {
  const rounded = (value: number): number => (isWhole ? Math.round(value) : Number(value.toPrecision(3)));
  const ends = between.map((end) => {
    const tries = [1, 3 / 4, 1 / 2, 1 / 3, 1 / 5, 1 / 10].map((share) => start * (end / start) ** share);
    return tries.map(rounded).find((value) => countAt(value) !== undefined) ?? start;
  });
  let [low] = ends;
  for (let next; countAt(low)! > FEW_POINTS; low = next) {
    next = rounded(low / 1.5);
    if (!((countAt(next) ?? Infinity) < 0.9 * countAt(low)!)) break;
  }
  return [low, ends[1]];
}
