// The kernel's integrals against the uniform measure on a polygon, which have no closed form as on the square.
//
// The measure is taken as constant on each cell of a fine grid, with the cell's exact mass. Against that measure a
// kernel's integral is exactly a quadratic B-spline, whose coefficients are K Z K for the masses Z, apart from a known
// term for the kink of |u| at the centre.
import { cellCoverage } from "../geometry/coverage";
import { Window } from "../geometry/window";
import { Doubles } from "../memory";
import { GridKernel, transpose } from "../sheet/grid-kernel";
import { Kernel } from "./kernel";

const CELLS = 256;
/** @host */
export const WINDOW_MEANS_CELLS = CELLS;
const STEP: f64 = 1.0 / <f64>CELLS;
/** With a coefficient beyond each end. */
const SIZE = CELLS + 2;

// The table: three double integrals (plane, x, y), then the splines along x, along y, and in the plane.
const X_SPLINE = 3;
const Y_SPLINE = X_SPLINE + SIZE;
const PLANE_SPLINE = Y_SPLINE + SIZE;
/** @host */
export const WINDOW_MEANS_SIZE = PLANE_SPLINE + SIZE * SIZE;

function splineAt(coefficients: Doubles, stride: i32, t: f64): f64 {
  return (
    0.5 * ((1.0 - t) * (1.0 - t) * coefficients[0] + t * t * coefficients[2 * stride]) +
    (0.5 + t * (1.0 - t)) * coefficients[stride]
  );
}

/** |u| less its spline. */
function kinkAt(position: f64): f64 {
  const nearness = max(0.0, 1.0 - abs(position - 0.5 * <f64>CELLS));
  return -0.5 * STEP * nearness * nearness;
}

/** Adds `weight` times the kernel's mean against the window, at a place in the unit square, to (plane, x, y). */
export function addWindowMeans(
  table: Doubles,
  kx: Kernel,
  ky: Kernel,
  u: f64,
  v: f64,
  weight: f64,
  sums: Doubles,
): void {
  const across = u * <f64>CELLS;
  const up = v * <f64>CELLS;
  const column = min(<i32>across, CELLS - 1);
  const row = min(<i32>up, CELLS - 1);
  const s = across - <f64>column;
  const t = up - <f64>row;
  const onX = splineAt(table.from(X_SPLINE + column), 1, s);
  const onY = splineAt(table.from(Y_SPLINE + row), 1, t);
  const patch = table.from(PLANE_SPLINE + column * SIZE + row);
  const inPlane =
    0.5 * ((1.0 - s) * (1.0 - s) * splineAt(patch, 1, t) + s * s * splineAt(patch.from(2 * SIZE), 1, t)) +
    (0.5 + s * (1.0 - s)) * splineAt(patch.from(SIZE), 1, t);
  const kinkX = kx.folded == 0.0 ? 0.0 : kx.folded * kinkAt(across);
  const kinkY = ky.folded == 0.0 ? 0.0 : ky.folded * kinkAt(up);
  sums.add(0, weight * (inPlane + kinkX * onY + kinkY * onX + kinkX * kinkY));
  sums.add(1, weight * (onX + kinkX));
  sums.add(2, weight * (onY + kinkY));
}

function splineKernel(k: Kernel): GridKernel {
  // The spline adds STEP² / 4 to a square, where averaging over a cell adds STEP² / 12.
  const constant = k.constant - (k.square * STEP * STEP) / 6.0;
  return new GridKernel(
    new Kernel(constant, k.linear, k.folded, k.square, k.product, k.distance),
    SIZE,
    -0.5 - 0.5 * STEP,
    STEP,
  );
}

/** @host */
export function tabulateWindowMeans(window: Window, kx: Kernel, ky: Kernel): Doubles {
  const coverage = cellCoverage(window, CELLS, CELLS, window.width * STEP, window.height * STEP);
  const cellMass = (window.boxMeasure(0.0) / window.area) * STEP * STEP;
  const masses = Doubles.zeros(SIZE * SIZE);
  const margins = Doubles.zeros(2 * SIZE);
  for (let cell = 0; cell < CELLS * CELLS; cell++) {
    const column = 1 + (cell % CELLS);
    const row = 1 + cell / CELLS;
    masses[row * SIZE + column] = cellMass * coverage[cell];
    margins.add(2 * column, cellMass * coverage[cell]);
    margins.add(2 * row + 1, cellMass * coverage[cell]);
  }

  const table = Doubles.zeros(WINDOW_MEANS_SIZE);
  const smoothed = Doubles.allocate(SIZE * SIZE);
  for (let axis = 0; axis < 2; axis++) {
    splineKernel(axis == 0 ? kx : ky).apply(margins, smoothed, 2);
    for (let k = 0; k < SIZE; k++) table[X_SPLINE + axis * SIZE + k] = smoothed[2 * k + axis];
  }
  splineKernel(ky).apply(masses, smoothed, SIZE);
  transpose(smoothed, masses, SIZE);
  splineKernel(kx).apply(masses, table.from(PLANE_SPLINE), SIZE);

  // Two Gauss nodes on each axis integrate a cell exactly.
  const offset = 0.5 / sqrt(3.0);
  for (let node = 0; node < 4 * CELLS * CELLS; node++) {
    const cell = node >> 2;
    const u = (<f64>(cell % CELLS) + 0.5 + (node & 1 ? offset : -offset)) * STEP;
    const v = (<f64>(cell / CELLS) + 0.5 + (node & 2 ? offset : -offset)) * STEP;
    addWindowMeans(table, kx, ky, u, v, 0.25 * cellMass * coverage[cell], table);
  }
  return table;
}
