// Finds patterns that are several samples piled on each other.
import type { Warning } from "../../core/errors.js";
import { listed, quoted } from "../../core/words.js";
import type { Rows } from "./rows.js";
import { FEWEST_IN_SAMPLE, type SampleColumn } from "./sample-columns.js";

/** Along x, y and both diagonals, so that strips that lie askew are not taken to overlap. In space z is a fifth. */
const DIRECTIONS = 4;

/** The rows that have one value in a column. */
interface Part {
  count: number;
  /** Stretches of consecutive rows. */
  runs: number;
  readonly least: Float64Array;
  readonly greatest: Float64Array;
}

function stretch({ least, greatest }: Part, direction: number, value: number): void {
  if (value < least[direction]) least[direction] = value;
  if (value > greatest[direction]) greatest[direction] = value;
}

function emptyPart(directions: number): Part {
  const filled = (value: number): Float64Array => new Float64Array(directions).fill(value);
  return { count: 0, runs: 0, least: filled(Infinity), greatest: filled(-Infinity) };
}

function partsOf(x: Float64Array, y: Float64Array, z: Float64Array | undefined, codes: Float64Array): Part[] {
  const directions = DIRECTIONS + (z ? 1 : 0);
  const parts = new Map<number, Part>();
  let part = emptyPart(directions);
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (Number.isNaN(code)) continue;
    if (row === 0 || code !== codes[row - 1]) {
      part = parts.get(code) ?? parts.set(code, emptyPart(directions)).get(code)!;
      part.runs++;
    }
    part.count++;
    stretch(part, 0, x[row]);
    stretch(part, 1, y[row]);
    stretch(part, 2, x[row] + y[row]);
    stretch(part, 3, x[row] - y[row]);
    if (z) stretch(part, DIRECTIONS, z[row]);
  }
  return [...parts.values()];
}

const countIn = (parts: readonly Part[]): number => parts.reduce((sum, { count }) => sum + count, 0);

/** Picks one of two parts' spans. */
type Measure = (own: number, other: number) => number;

/** Whether in every direction the parts have more than half of a span in common. */
function overlap(a: Part, b: Part, measure: Measure): boolean {
  return a.least.every((_, k) => {
    const common = Math.min(a.greatest[k], b.greatest[k]) - Math.max(a.least[k], b.least[k]);
    return common > measure(a.greatest[k] - a.least[k], b.greatest[k] - b.least[k]) / 2;
  });
}

/** Comparing every two of thousands of tiles would take longer than reading them. */
const MOST_PROBES = 50;

function mostOverlap(parts: readonly Part[], measure: Measure): boolean {
  const step = Math.ceil(parts.length / MOST_PROBES);
  const probes = parts.filter((_, k) => k % step === 0);
  const covered = probes.filter((probe) => parts.some((part) => part !== probe && overlap(probe, part, measure)));
  return 2 * countIn(covered) >= countIn(probes);
}

/** Whether close points differ in their value at least half as often as any two do. Regions that interlock do not. */
function areMingled(x: Float64Array, y: Float64Array, codes: Float64Array, parts: readonly Part[]): boolean {
  const [[left, width], [bottom, height]] = [0, 1].map((axis) => {
    const least = Math.min(...parts.map((part) => part.least[axis]));
    return [least, Math.max(...parts.map((part) => part.greatest[axis])) - least];
  });
  // Each point is compared with the first in its cell, of a grid that has about as many cells as there are points.
  const total = countIn(parts);
  const side = Math.min(1000, Math.ceil(Math.sqrt(total)));
  const firsts = new Int32Array((side + 1) ** 2).fill(-1);
  let [compared, differing] = [0, 0];
  for (let row = 0; row < codes.length; row++) {
    if (Number.isNaN(codes[row])) continue;
    const across = Math.floor((side * (x[row] - left)) / width);
    const cell = across + (side + 1) * Math.floor((side * (y[row] - bottom)) / height);
    if (firsts[cell] < 0) firsts[cell] = codes[row];
    else {
      compared++;
      if (firsts[cell] !== codes[row]) differing++;
    }
  }
  const byChance = 1 - parts.reduce((sum, { count }) => sum + (count / total) ** 2, 0);
  return differing > (compared * byChance) / 2;
}

function isOverlaid(rows: Rows, codes: Float64Array, isNamed: boolean, hasZ: boolean): boolean {
  if (codes.every((code) => code === codes[0])) return false;
  const [x, y] = [rows.column(0), rows.column(1)];
  const parts = partsOf(x, y, hasZ ? rows.column(2) : undefined, codes);
  const samples = parts.filter(({ count, runs }) => count >= FEWEST_IN_SAMPLE * (isNamed ? 1 : 2 * runs));
  if (samples.length < 2 || 2 * countIn(samples) < rows.count) return false;
  // Images of tight clusters hardly mingle, so a like extent is enough where the name speaks of samples.
  if (isNamed && mostOverlap(samples, Math.max)) return true;
  return mostOverlap(samples, Math.min) && areMingled(x, y, codes, parts);
}

export interface WatchedColumn extends Pick<SampleColumn, "isNamed"> {
  readonly name: string;
  /** Of its codes, among the columns of the rows. */
  readonly index: number;
}

function warningOf(columns: readonly WatchedColumn[], isGrouped: boolean): Warning {
  const names = listed(columns.map(({ name }) => quoted(name)));
  const [subject, them] = columns.length > 1 ? [`Columns ${names} seem`, "them"] : [`Column ${names} seems`, "it"];
  const remedy = isGrouped
    ? `name ${them} too: with --by, or with --sample or --subject to compare groups (in the library, among the columns of readGroups)`
    : `name ${them} with --by (in the library, use readGroups)`;
  return {
    code: "overlaid-samples",
    message:
      `${subject} to tell apart samples that cover the same ground. They were piled into one pattern, where points of different samples count as neighbours. ` +
      `To keep them apart, ${remedy}. Or pick one sample with --where.`,
  };
}

/** For each group, a warning or none. All have the same words, so that it is reported once. */
export function overlayWarnings(
  groups: readonly Rows[],
  watched: readonly WatchedColumn[],
  isGrouped: boolean,
  hasZ: boolean,
): Warning[][] {
  const found = groups.map((rows) => {
    const among = (isNamed: boolean): WatchedColumn[] =>
      watched.filter((each) => each.isNamed === isNamed && isOverlaid(rows, rows.column(each.index), isNamed, hasZ));
    // Beside a column of samples, others that come in blocks only describe them.
    const named = among(true);
    return named.length > 0 ? named : among(false);
  });
  const telling = watched.filter((column) => found.some((columns) => columns.includes(column)));
  return found.map((columns) => (columns.length > 0 ? [warningOf(telling, isGrouped)] : []));
}
