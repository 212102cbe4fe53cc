// One band of an image as a grid of amounts or classes.
import type { Warning } from "../../core/errors.js";
import { grouped } from "../../core/words.js";
import { MOST_CLASSES } from "../../estimators/covariates.js";
import type { Raster } from "../../geometry/raster.js";
import { Extremes, openKnown } from "../formats/images/gaps.js";
import { checkCount, IMAGE_LIMITS, type Image } from "../formats/images/image.js";
import { badFile, orBadFile } from "../tables/table.js";
import { bandOf } from "./bands.js";
import { boxOfPart, cellsIn, wrapped, type Grid, type Part } from "./grid.js";
import type { Kind } from "./grid-table.js";

/** The least number of cells along a side of the squares that must be joined. */
function joiningFor({ left, bottom, right, top }: Part, mostCells: number): number {
  let side = Math.max(1, Math.floor(Math.sqrt(((right - left) * (top - bottom)) / mostCells)));
  while (Math.ceil((right - left) / side) * Math.ceil((top - bottom) / side) > mostCells) side++;
  return side;
}

/** Rows from the bottom. Of each square: the value at its middle, and its mean. Both are gaps if the middle is one. */
interface Squares {
  readonly middles: number[][];
  readonly means: number[][];
  readonly warnings: Warning[];
}

async function readSquares(image: Image, band: number, part: Part, side: number): Promise<Squares> {
  const { columns, rows } = image;
  const { stepX, stepY } = image.placing!;
  const [width, height] = [part.right - part.left, part.top - part.bottom];
  const stored = Int32Array.from({ length: width }, (_, k) => {
    const column = wrapped(part.left + k, columns);
    return stepX < 0 ? columns - 1 - column : column;
  });
  const left = stored.reduce((least, column) => Math.min(least, column));
  const right = stored.reduce((most, column) => Math.max(most, column)) + 1;
  const known = await openKnown(image, [band], { left, right });
  const across = Math.ceil(width / side);
  const middleOf = (square: number, count: number): number =>
    (square * side + Math.min(count, (square + 1) * side)) >> 1;
  const [sums, counts, extremes] = [new Float64Array(across), new Int32Array(across), new Extremes()];
  const [middles, means]: number[][][] = [[], []];

  // The file is read from its first row, which is mostly the top one.
  for (let step = 0; step < height; step++) {
    const row = stepY < 0 ? height - 1 - step : step;
    const [line] = known.read(stepY < 0 ? rows - 1 - part.bottom - row : part.bottom + row);
    extremes.note(line);
    const square = Math.floor(row / side);
    if (row === middleOf(square, height)) {
      const values: number[] = [];
      for (let k = 0; k < across; k++) values.push(line[stored[middleOf(k, width)] - left]);
      middles.push(values.slice());
    }
    if (side === 1) continue;
    for (let k = 0, column = 0; k < across; k++) {
      for (const end = Math.min(width, column + side); column < end; column++) {
        const value = line[stored[column] - left];
        if (Number.isNaN(value)) continue;
        sums[k] += value;
        counts[k]++;
      }
    }
    if (step + 1 < height && Math.floor((row + Math.sign(stepY)) / side) === square) continue;
    means.push(middles.at(-1)!.map((middle, k) => (Number.isNaN(middle) ? NaN : sums[k] / counts[k])));
    sums.fill(0);
    counts.fill(0);
  }
  if (stepY < 0) for (const each of [middles, means]) each.reverse();
  const warnings = [...known.finish(), ...extremes.warnings("was taken for a value")];
  return { middles, means: side === 1 ? middles : means, warnings };
}

/** Whether the values are whole numbers, and no more than `most` different ones. */
function areFewCodes(values: readonly (readonly number[])[], most: number): boolean {
  const found = new Set<number>();
  return values.every((row) =>
    row.every((value) => Number.isNaN(value) || (Number.isInteger(value) && found.add(value).size <= most)),
  );
}

/** A file's own coarser copies may be stale, so they stand in only where decoding would take several seconds. */
const MOST_WITHOUT_OVERVIEW = 100_000_000;

function coarserCopy(image: Image, part: Part, mostCells: number): { copy: Image; part: Part } | undefined {
  if (cellsIn(part) <= MOST_WITHOUT_OVERVIEW) return undefined;
  const side = joiningFor(part, mostCells);
  const fitting = (image.overviews ?? []).filter(({ columns }) => image.columns / columns <= side);
  const overview = fitting.toSorted((a, b) => a.columns - b.columns).at(0);
  if (!overview) return undefined;
  const [across, up] = [overview.columns / image.columns, overview.rows / image.rows];
  const [left, bottom] = [Math.floor(part.left * across), Math.floor(part.bottom * up)];
  const [right, top] = [Math.ceil(part.right * across - 1e-9), Math.ceil(part.top * up - 1e-9)];
  return { copy: { ...image, ...overview }, part: { left, bottom, right, top } };
}

export interface Choices {
  readonly band: string | number | undefined;
  readonly kind: Kind;
  /** Whether a palette, or names for its values, make it one of classes. */
  readonly findsClasses: boolean;
}

export function gridOfImage(image: Image, { band: wanted, kind, findsClasses }: Choices): Grid {
  const { format, columns, rows, placing, crs } = image;
  if (!placing)
    throw badFile(
      `The ${format} image does not say where it lies. Give a GeoTIFF or an ESRI ASCII grid, or put its world file beside it.`,
    );
  const { index, warnings: aboutBands } = bandOf(image, wanted);
  const { scale = 1, offset = 0, labels } = image.bands[index];
  const isScaled = scale !== 1 || offset !== 0;
  const [[xmin, xmax], [ymin, ymax]] = [
    [placing.x, placing.x + columns * placing.stepX],
    [placing.y, placing.y + rows * placing.stepY],
  ].map((ends) => ends.sort((a, b) => a - b));
  const grid = { columns, rows, box: [xmin, ymin, xmax, ymax] as const, crs };

  async function read(asked: Part, mostCells: number): Promise<Raster> {
    // Overviews are often averaged, which would make up classes.
    const isOfAmounts = kind ? kind === "amounts" : isScaled || (image.isFloat && !labels);
    const { copy, part } = (isOfAmounts && coarserCopy(image, asked, mostCells)) || { copy: image, part: asked };
    const remedy = isOfAmounts
      ? "Give it overviews, as gdaladdo does, or make it coarser."
      : "Make it coarser, as gdal_translate -outsize does. If it holds amounts and has overviews, write amounts:FILE.";
    checkCount("pixels over the window", cellsIn(part), IMAGE_LIMITS.pixels, remedy);
    const side = joiningFor(part, mostCells);
    const { middles, means, warnings } = await orBadFile(format, () => readSquares(copy, index, part, side));
    // A palette of many colours is a ramp for amounts, as is one on scaled values.
    const isCoded =
      findsClasses && !isScaled && (image.hasPalette || labels !== undefined) && areFewCodes(middles, MOST_CLASSES);
    // Codes must not be averaged, and may be declared only later.
    const isSampled = side > 1 && (kind ? kind === "classes" : !isScaled && areFewCodes(middles, 256));
    const values = isSampled ? middles : means;
    if (isScaled) for (const row of values) row.forEach((value, k) => (row[k] = value * scale + offset));
    const isCoarser = side > 1 || copy !== image;
    const covered = { ...part, right: part.left + side * values[0].length, top: part.bottom + side * values.length };
    const way =
      copy !== image
        ? "from its overviews"
        : isSampled
          ? `one from each square of ${side} × ${side}`
          : `as means of ${side} × ${side}`;
    const message = `Its ${grouped(cellsIn(asked))} cells over the window were read ${way}, so finer detail is lost. If the points follow such detail, its effect is understated, and a test that allows for it may reject falsely. To keep up to ${grouped(IMAGE_LIMITS.cells)}, raise --raster-cells.`;
    const all = [
      ...image.warnings,
      ...aboutBands,
      ...warnings,
      ...(isCoarser ? [{ code: "coarsened-raster" as const, message }] : []),
    ];
    return {
      type: "raster",
      values,
      box: boxOfPart({ ...grid, columns: copy.columns, rows: copy.rows }, covered),
      ...(crs && { crs }),
      ...(isCoarser && { resampled: true }),
      ...(isCoded && { categorical: true }),
      ...(labels && (kind ? kind === "classes" : isCoded) && { labels }),
      ...(all.length > 0 && { warnings: all }),
    };
  }
  return { ...grid, read };
}
