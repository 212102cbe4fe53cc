// The periodograms of a layout's cells.
import { PpstatError } from "../../core/errors.js";
import { SPECTRA, type Doubles, type TilesHandle } from "../../core/kernels.js";
import type { Workspace } from "../../core/workspace.js";
import { createCells } from "../../geometry/upload.js";
import { keyOn } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";
import { cellsOf, frequencyOf, type Layout } from "./layout.js";

/** For each cell of the grid: its number of points, then its periodogram at each frequency. */
export function periodogramStatistic(
  { window, isByTile, grid, scale, h, box, centres }: Layout,
  n: number,
  frequencies: readonly number[],
): Statistic {
  const cells = grid[0] * grid[1];
  return {
    key: keyOn(window, `periodograms ${[isByTile, grid, h, box, frequencies, ...(centres ?? [])].join(" ")}`),
    width: cells * (1 + frequencies.length),
    seconds: n * (1e-6 + (isByTile ? 0 : 5e-9 * cells)),
    create(workspace) {
      const omegas = workspace.upload(frequencies.flatMap(frequencyOf));
      return workspace
        .load(SPECTRA)
        .createPeriodograms(
          createCells(workspace, window, grid),
          isByTile,
          scale,
          h,
          ...box,
          omegas,
          frequencies.length,
          centres ? workspace.upload(centres.flatMap(([x, y]) => [x - window.xmin, y - window.ymin])) : null,
        );
    },
  };
}

/** What `periodogramStatistic` measured, for the cells that are used. */
export class Spectra {
  private readonly stride: number;

  constructor(
    readonly layout: Layout,
    private readonly measured: Float64Array,
  ) {
    this.stride = measured.length / (layout.grid[0] * layout.grid[1]);
    const empty = layout.isByTile ? undefined : layout.zones.find(({ cells }) => this.pointsIn(cells) === 0);
    if (empty) {
      throw new PpstatError(
        "undefined-statistic",
        `Zone ${empty.name ?? empty.zone} has no point, so no log periodogram. Use fewer zones, or calibration "fitted".`,
      );
    }
  }

  pointsIn(cells: readonly number[]): number {
    return cells.reduce((sum, cell) => sum + this.measured[cell * this.stride], 0);
  }

  /** The mean periodogram of some cells. */
  meanOf(cells: readonly number[]): number[] {
    const at = (k: number): number => cells.reduce((sum, cell) => sum + this.measured[cell * this.stride + 1 + k], 0);
    return Array.from({ length: this.stride - 1 }, (_, k) => at(k) / cells.length);
  }

  /** Some cells' periodograms, end to end. */
  values(cells = cellsOf(this.layout)): number[] {
    return cells.flatMap((cell) => [...this.measured.subarray(cell * this.stride + 1, (cell + 1) * this.stride)]);
  }

  /** A table of tiles' `values`, to be grouped into the zones of `layout`. */
  createTiles(workspace: Workspace, values: Doubles, { zones, box } = this.layout): TilesHandle {
    const sizes = workspace.upload(zones.map(({ cells }) => cells.length));
    return workspace.load(SPECTRA).createTiles(values, sizes, zones.length, this.stride - 1, 0.5 / (box[0] * box[1]));
  }
}
