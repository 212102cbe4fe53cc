// A covariate or a mask, to lie beneath the points.
import { interpolateYlOrBr } from "d3-scale-chromatic";
import { figure } from "../../../core/words.js";
import type { Raster } from "../../../geometry/raster.js";
import { boxOf, heightOf, widthOf, type Position } from "../../../geometry/window.js";
import type { Image } from "../../../io/formats/images/image.js";
import { openImage } from "../../../io/formats/images/open-image.js";
import { wholeOf } from "../../../io/rasters/grid.js";
import { gridOfImage } from "../../../io/rasters/image-grid.js";
import { nameOf, readCovariate } from "../../../io/rasters/read-covariate.js";
import { warped } from "../../../io/rasters/warp.js";
import type { InputFile } from "../../../io/tables/table.js";
import { typeColours } from "../../../report/plots/type-colours.js";
import type { BeneathKey, Theme } from "../messages.js";
import { barOf, levelOf, mixed, pixelOfColour, rampOf, scaleOver } from "./colours.js";
import type { Ground } from "./ground.js";
import { areCodes } from "./values.js";

/** In the coordinates of the points' file. */
export interface Layer extends Pick<Raster, "box" | "labels"> {
  name: string;
  columns: number;
  rows: number;
  /** Row by row from the bottom. */
  values: Float64Array;
  isOfClasses: boolean;
  warnings: string[];
}

const MOST_CELLS = 2 ** 22;
/** A picture with no more values than this is a mask, or a map of compartments. */
const MOST_PICTURED_CLASSES = 12;

/** A plain picture lies as it would as a window's mask, and a colour counts by its brightest part. */
async function pictureOf(image: Image, pixelSize: number): Promise<Raster> {
  const placed = { ...image, placing: { x: 0, y: 0, stepX: pixelSize, stepY: pixelSize } };
  const bands: Raster[] = [];
  for (const band of image.isColour ? [1, 2, 3] : [undefined]) {
    const grid = gridOfImage(placed, { band, kind: undefined, findsClasses: true });
    bands.push(await grid.read(wholeOf(grid), MOST_CELLS));
  }
  const brightest = (a: Raster, b: Raster): Raster => ({
    ...a,
    values: a.values.map((line, row) => line.map((value, k) => Math.max(value, b.values[row][k]))),
  });
  return bands.reduce(brightest);
}

/** From the plane onto which the points are projected. */
function unprojected(raster: Raster, { like, ways }: Ground): Raster {
  if (!ways) return raster;
  const reach = boxOf(like.window.parts.flat(2).map(ways.toFile));
  const cells = Math.min(MOST_CELLS, 4 * raster.values.length * raster.values[0].length);
  const side = Math.sqrt((widthOf(reach) * heightOf(reach)) / cells);
  const box = [reach.xmin, reach.ymin, reach.xmax, reach.ymax] as const;
  return { ...raster, ...warped(raster, { box, side, crs: like.source!.fileCrs!, toOwn: ways.toPattern }) };
}

export async function readLayer(file: InputFile, ground: Ground, pixelSize = 1): Promise<Layer> {
  const image = await openImage(file);
  const picture = image && !image.placing ? await pictureOf(image, pixelSize) : undefined;
  const raster = picture ?? unprojected(await readCovariate(file, { like: ground.like }), ground);
  const [rows, columns] = [raster.values.length, raster.values[0].length];
  const values = new Float64Array(rows * columns);
  raster.values.forEach((line, row) => values.set(line, row * columns));
  return {
    name: raster.name ?? nameOf(file.name, undefined) ?? "Covariate",
    box: raster.box,
    labels: raster.labels,
    columns,
    rows,
    values,
    isOfClasses: raster.categorical === true || areCodes(values, picture ? MOST_PICTURED_CLASSES : 2),
    warnings: (raster.warnings ?? []).map(({ message }) => message),
  };
}

const labelOfClass = ({ labels }: Layer, code: number): string => labels?.[code] ?? String(code);

/** Undefined beyond the layer. */
export function textAt(layer: Layer, [x, y]: Position): string | undefined {
  const { box, columns, rows, values } = layer;
  if (x < box[0] || x > box[2] || y < box[1] || y > box[3]) return undefined;
  const column = Math.min(columns - 1, Math.floor((columns * (x - box[0])) / (box[2] - box[0])));
  const row = Math.min(rows - 1, Math.floor((rows * (y - box[1])) / (box[3] - box[1])));
  const value = values[row * columns + column];
  return Number.isNaN(value) ? "missing" : layer.isOfClasses ? labelOfClass(layer, value) : figure(value, 6);
}

export interface Backdrop extends Layer {
  /** For each cell. */
  pixels: Uint32Array;
  key: BeneathKey;
}

/** Close to the paper's colour, so that the points show on it. */
export function backdropOf(layer: Layer, { paper, isDark }: Theme): Backdrop {
  const { name, values } = layer;
  const blank = pixelOfColour(paper);
  const painted = (pixelOf: (value: number) => number): Uint32Array =>
    new Uint32Array(values.length).map((_, cell) => (Number.isNaN(values[cell]) ? blank : pixelOf(values[cell])));
  const scale = layer.isOfClasses ? undefined : scaleOver(values);
  if (scale) {
    const ramp = rampOf((share) =>
      isDark ? mixed("#22262b", "#96622a", share) : interpolateYlOrBr(0.03 + 0.47 * share),
    );
    const levels = ramp.map(pixelOfColour);
    const pixels = painted((value) => levels[levelOf(scale, value)]);
    return { ...layer, pixels, key: { name, bar: barOf(scale, ramp), classes: [] } };
  }
  const codes = [...new Set(values)].filter((code) => !Number.isNaN(code)).sort((a, b) => a - b);
  const colours = typeColours(codes.map(String));
  const isMask = codes.length === 2 && codes[0] === 0;
  const classes = codes.map((code) => ({
    label: labelOfClass(layer, code),
    colour: mixed(paper, isMask ? "#e69f00" : colours.get(String(code))!, isMask && code === 0 ? 0.04 : 0.35),
  }));
  const byCode = new Map(codes.map((code, k) => [code, pixelOfColour(classes[k].colour)]));
  return { ...layer, pixels: painted((code) => byCode.get(code)!), key: { name, classes } };
}
