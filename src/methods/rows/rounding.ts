// How each column of rows in the unit cube was rounded, so that random rows can be rounded alike.
import { OptionError } from "../../core/options.js";
import { figure } from "../../core/words.js";
import { withWorkspace } from "../../core/workspace.js";
import type { FlatPoints } from "../../engine/rows.js";
import type { Resolution } from "../../geometry/recording.js";

/** A uniform u is recorded as first + step ⌊offset + span u⌋, or as it is if the step is 0. */
export type Grid = readonly [first: number, step: number, offset: number, span: number];

export interface Column {
  readonly grid: Grid;
  /** Set if its values repeat more than the grid explains, and enough to move a discrepancy. */
  readonly hasStrayTies: boolean;
}

const EXACT: Grid = [0, 0, 0, 0];
const NOISE = 1e-12;
/** A step of this over √n adds a few thousandths of its deviation to a discrepancy. */
const FINEST = 0.02;
/** As a share of the step, how far a printed value may lie from its site. */
const BLUR = 0.1;

/** A way of rounding is ruled out for a column if its log likelihood is this far below another's. */
const RULED_OUT = -6;

interface Way {
  readonly grid: Grid;
  /** Its log likelihood, less the greatest of the column's. It is at least `RULED_OUT`. */
  readonly fit: number;
}

/** However the values were rounded, the sites are equally likely but for the first and the last, which tell the ways apart. */
function waysOf(sorted: Float64Array, step: number): Way[] {
  const first = sorted[0] - step * Math.floor(sorted[0] / step + BLUR);
  const steps = Math.floor((1 - first) / step + BLUR);
  const [below, above] = [first / step, (1 - first) / step - steps].map((gap) => (gap < BLUR ? 0 : gap));
  const countAt = (site: number): number =>
    sorted.reduce((count, value) => count + Number(Math.round((value - first) / step) === site), 0);
  const counts = [countAt(0), countAt(steps)];
  // To the nearest site, down, up, and whole numbers over their greatest.
  const ways = [
    [below + 0.5, above + 0.5],
    [1, below === 0 ? above : 1],
    [above === 0 ? below : 1, 1],
    [1, 1],
  ].map((weights) => {
    const span = steps - 1 + weights[0] + weights[1];
    const ofEnds = counts.reduce((sum, count, end) => sum + (count && count * Math.log(weights[end])), 0);
    return { grid: [first, step, 1 - weights[0], span] as const, fit: ofEnds - sorted.length * Math.log(span) };
  });
  const best = Math.max(...ways.map(({ fit }) => fit));
  return ways.map(({ grid, fit }) => ({ grid, fit: Math.max(RULED_OUT, fit - best) }));
}

function hasStrayTies(sorted: Float64Array, step: number): boolean {
  const n = sorted.length;
  let ties = 0;
  for (let row = 1, run = 0; row < n; row++) ties += run = sorted[row] === sorted[row - 1] ? run + 1 : 0;
  const pairs = (n * (n - 1)) / 2;
  // The share of pairs that tie is the step that the values seem to have.
  return ties > 1.5 * step * pairs + 4 * Math.sqrt(step * pairs) && ties / pairs > (5 * FINEST) / Math.sqrt(n);
}

function stepOf(values: Float64Array, axis: number, resolution: Resolution): number {
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const column = kernels.createAxis(workspace.upload(values), values.length, NOISE);
    if (resolution === "auto") return kernels.findStep(column, FINEST / Math.sqrt(values.length));
    const step = resolution < 1e3 * NOISE ? 0 : kernels.confirmStep(column, resolution);
    if (resolution < 1e3 * NOISE || (step > 0 && step <= 1)) return step;
    throw new OptionError(
      ["resolution"],
      `does not fit: the values of coordinate ${axis + 1} do not differ by multiples of ${figure(resolution)}. Give a step of at most 1, or use "auto".`,
    );
  });
}

export function columnsOf({ data, dimensions }: FlatPoints, resolution: Resolution): Column[] {
  const values = new Float64Array(data.length / dimensions);
  const columns = Array.from({ length: dimensions }, (_, axis) => {
    if (resolution === 0) return { ways: [], hasStrayTies: false };
    for (let row = 0; row < values.length; row++) values[row] = data[row * dimensions + axis];
    const step = stepOf(values.sort(), axis, resolution);
    return { ways: step > 0 ? waysOf(values, step) : [], hasStrayTies: hasStrayTies(values, step) };
  });
  // Columns are usually rounded in one way, and one alone may lack an end by chance.
  const fits = [0, 1, 2, 3].map((way) => columns.reduce((sum, { ways }) => sum + (ways[way]?.fit ?? 0), 0));
  return columns.map(({ ways, hasStrayTies }) => {
    const scores = ways.map(({ fit }, way) => (fit > RULED_OUT ? fits[way] : -Infinity));
    const chosen = scores.findIndex((score) => score >= Math.max(...scores) - 1e-6);
    return { grid: ways[chosen]?.grid ?? EXACT, hasStrayTies };
  });
}
