// Where periodograms are taken. Lengths are rescaled, alike on both axes, so that the window has the area of the
// paper's 70 × 70 square.
import type * as z from "zod/mini";
import { PpstatError } from "../../core/errors.js";
import type { TilesHandle } from "../../core/kernels.js";
import {
  autoOr,
  between,
  choice,
  gridShape,
  listOf,
  OptionError,
  whole,
  withDefault,
  type Fields,
} from "../../core/options.js";
import { figure } from "../../core/words.js";
import type { Workspace } from "../../core/workspace.js";
import { cellCoverage, createCells } from "../../geometry/upload.js";
import { cellBox, heightOf, keyOn, widthOf, type Box, type Grid, type Window } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";
import { commonOptions } from "../definition.js";

const SIDE = 70;
const TILES_TO_A_SIDE = 6;
const MOST_ZONES = 100;

export function spectralOptions() {
  return {
    zones: autoOr("columns and rows of zones; auto makes about four square ones", "[columns, rows]", gridShape(20)),
    calibration: choice("rearrange tiles at random, or use the published reference", ["permutation", "asymptotic"]),
    tiles: autoOr(
      "columns and rows of the tiles that are rearranged; auto makes about 36",
      "[columns, rows]",
      gridShape(120),
    ),
    h: withDefault("half-width of the filter, on the window rescaled to side 70", between(0.1, 35), 3),
    rho: autoOr(
      "side of each zone's smoothing box in the published test, in the same units",
      "a length",
      between(1, 1000),
    ),
    frequencies: withDefault(
      "which of the nine frequencies to use",
      listOf("numbers", whole(1, 9), 9),
      [1, 2, 3, 4, 5, 6, 7, 8, 9],
    ),
    ...commonOptions(999),
  };
}

export type SpectralOptions = z.output<Fields<ReturnType<typeof spectralOptions>>>;

/** Frequency 1 is (π/20, π/20), 2 is (8π/20, π/20), and so on to 9, which is (15π/20, 15π/20). */
export function frequencyOf(number: number): [number, number] {
  const component = (step: number): number => ((1 + 7 * step) * Math.PI) / 20;
  return [component((number - 1) % 3), component(Math.floor((number - 1) / 3))];
}

export interface Zone extends Box {
  /** From 1, row by row from the lower left. */
  zone: number;
}

export interface Layout {
  readonly window: Window;
  readonly isByTile: boolean;
  readonly zoneGrid: Grid;
  /** The tiles, or the zones again for the published test. */
  readonly grid: Grid;
  /** Rescaled units to one of the window's. */
  readonly scale: number;
  readonly h: number;
  readonly rho: number;
  /** The rescaled size of what is looked at in each cell of `grid`. */
  readonly box: readonly [number, number];
  /** The zones that can be used, each with its cells of `grid`. */
  readonly zones: readonly (Zone & { cells: number[] })[];
}

function cannotRun(reason: string): PpstatError {
  return new PpstatError("unsupported-window", `The zones cannot be compared: ${reason}`);
}

export function layoutOf(window: Window, options: SpectralOptions, fewestZones: number): Layout {
  const { h, calibration, frequencies } = options;
  if (new Set(frequencies).size < frequencies.length)
    throw new OptionError(["frequencies"], "repeats a number. List each once.");
  const scale = SIDE / Math.sqrt(window.area);
  const sides = rescaledSides(window);
  const zoneGrid = options.zones === "auto" ? automaticZones(sides) : options.zones;
  if (zoneGrid[0] * zoneGrid[1] < fewestZones || zoneGrid[0] * zoneGrid[1] > MOST_ZONES) {
    throw new OptionError(
      ["zones"],
      `must make from ${fewestZones} to ${MOST_ZONES} zones, not ${zoneGrid.join(" × ")}.`,
    );
  }
  const zoneSide = Math.min(sides[0] / zoneGrid[0], sides[1] / zoneGrid[1]);
  // The line passes through the paper's two choices: 20 for zones of side 23⅓, and 34 for 35.
  const fitted = Math.max(0.8 * zoneSide, Math.min(1.2 * zoneSide - 8, (34 / 35) * zoneSide));
  const rho = options.rho === "auto" ? Math.round(1e6 * fitted) / 1e6 : options.rho;
  const isByTile = calibration === "permutation";
  if (!isByTile && rho > zoneSide * (1 + 1e-9))
    throw new OptionError(["rho"], `must be at most the zones' side, ${figure(zoneSide)}.`);

  const grid = !isByTile ? zoneGrid : options.tiles === "auto" ? automaticTiles(sides, zoneGrid) : options.tiles;
  const zones = zonesOf(window, zoneGrid, grid, isByTile ? 2 : 1);
  if (zones.length < fewestZones) {
    throw cannotRun(
      isByTile
        ? `too few of them hold two whole tiles of the ${grid.join(" × ")} grid. Use more tiles or fewer zones.`
        : 'too few lie wholly inside the window. Use calibration "permutation", which works with smaller tiles.',
    );
  }
  const box = isByTile ? ([sides[0] / grid[0], sides[1] / grid[1]] as const) : ([rho, rho] as const);
  return { window, isByTile, zoneGrid, grid, scale, h, rho, box, zones };
}

function rescaledSides(window: Window): number[] {
  return [widthOf(window), heightOf(window)].map((side) => (SIDE * side) / Math.sqrt(window.area));
}

export function automaticGrids(window: Window): { zones: Grid; tiles: Grid } {
  const zones = automaticZones(rescaledSides(window));
  return { zones, tiles: automaticTiles(rescaledSides(window), zones) };
}

function automaticZones([width, height]: readonly number[]): Grid {
  const isWide = width >= height;
  const aspect = isWide ? width / height : height / width;
  const [long, short] = aspect < 1.5 ? [2, 2] : aspect < 2 ? [3, 2] : [Math.min(4, Math.round(aspect)), 1];
  return isWide ? [long, short] : [short, long];
}

/** Near the default size, with as many in every zone, and at least two. */
function automaticTiles(sides: readonly number[], zones: Grid): Grid {
  const exact = sides.map((side, axis) => (side * TILES_TO_A_SIDE) / SIDE / zones[axis]);
  const short = exact[0] <= exact[1] ? 0 : 1;
  const perZone = [0, 0];
  perZone[short] = Math.max(1, Math.round(exact[short] + 1e-9));
  // A window thinner than a tile gets longer tiles, so that their area stays the same.
  perZone[1 - short] = Math.max(2, Math.round(exact[1 - short] * Math.min(1, exact[short]) + 1e-9));
  return [Math.min(120, perZone[0] * zones[0]), Math.min(120, perZone[1] * zones[1])];
}

function zonesOf(window: Window, zoneGrid: Grid, grid: Grid, fewestCells: number): Layout["zones"] {
  const zones = Array.from({ length: zoneGrid[0] * zoneGrid[1] }, (_, index) => ({
    zone: index + 1,
    ...cellBox(window, zoneGrid, index),
    cells: [] as number[],
  }));
  const along = (place: number, axis: number): number => Math.floor(((place + 0.5) * zoneGrid[axis]) / grid[axis]);
  cellCoverage(window, ...grid).forEach((share, cell) => {
    if (share > 1 - 1e-6)
      zones[along(Math.floor(cell / grid[0]), 1) * zoneGrid[0] + along(cell % grid[0], 0)].cells.push(cell);
  });
  return zones.filter(({ cells }) => cells.length >= fewestCells);
}

/** For each cell of the grid: its number of points, then its periodogram at each frequency. */
export function periodogramStatistic(
  { window, isByTile, grid, scale, h, box }: Layout,
  n: number,
  frequencies: readonly number[],
): Statistic {
  const cells = grid[0] * grid[1];
  return {
    key: keyOn(window, `periodograms ${[isByTile, grid, h, box, frequencies].join(" ")}`),
    width: cells * (1 + frequencies.length),
    seconds: n * (1e-6 + (isByTile ? 0 : 5e-9 * cells)),
    create(workspace) {
      const omegas = workspace.upload(frequencies.flatMap(frequencyOf));
      return workspace.kernels.createPeriodograms(
        createCells(workspace, window, grid),
        isByTile,
        scale,
        h,
        ...box,
        omegas,
        frequencies.length,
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
        `Zone ${empty.zone} has no point, so no log periodogram. Use fewer zones, or calibration "permutation".`,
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

  /** The cells' periodograms, zone by zone. */
  values(): number[] {
    return this.layout.zones.flatMap(({ cells }) =>
      cells.flatMap((cell) => [...this.measured.subarray(cell * this.stride + 1, (cell + 1) * this.stride)]),
    );
  }

  /** `more` is a second set of tiles, laid out like these. */
  createTiles(workspace: Workspace, more: readonly number[] = []): TilesHandle {
    const { zones, box } = this.layout;
    const sizes = workspace.upload(zones.map(({ cells }) => cells.length));
    return workspace.kernels.createTiles(
      workspace.upload(this.values(), more),
      sizes,
      zones.length,
      this.stride - 1,
      0.5 / (box[0] * box[1]),
    );
  }
}
