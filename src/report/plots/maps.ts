// Figures drawn over the window.
import { interpolatePuOr, interpolateYlGnBu } from "d3-scale-chromatic";
import { estimateIntensity, type IntensityEstimate } from "../../analyses/intensity.js";
import { counted, lengthText, perArea } from "../../core/words.js";
import { countsOnGrid } from "../../estimators/counts.js";
import { broadBandwidth } from "../../estimators/kernel.js";
import type { Pattern } from "../../geometry/pattern.js";
import type { Raster } from "../../geometry/raster.js";
import { heightOf, rectangle, widthOf, type Box, type Grid, type Ring, type Window } from "../../geometry/window.js";
import type { QuadratResult } from "../../methods/quadrat.js";
import type { CompareResult } from "../../methods/zonal/compare.js";
import type { ZonalResult } from "../../methods/zonal/test.js";
import { markup, type Content, type Markup } from "../markup.js";
import { pValueText } from "../results/sections.js";
import { PALETTE, pathOf, type Chart, type Frame } from "./chart.js";
import { clippedTo } from "./clip.js";
import { CLEAR, channelsOf, rasterImage } from "./raster.js";
import { FIXED, INK, PAPER } from "./theme.js";
import { linesOf, valueLine } from "./readouts.js";
import { tagsInBoxes, tagsNearBoxes } from "./tags.js";

/** More points than this are drawn as an image. */
export const MOST_MARKS = 5000;

export function withUnit(name: string, unit: string | undefined): string {
  return unit ? `${name} (${unit})` : name;
}

export function gridOver(window: Window, longSide: number): Grid {
  const count = (side: number): number =>
    Math.max(1, Math.round((longSide * side) / Math.max(widthOf(window), heightOf(window))));
  return [count(widthOf(window)), count(heightOf(window))];
}

function outlineOn(frame: Frame, rings: readonly Ring[]): Markup[] {
  return rings.map(
    (ring) =>
      markup`${pathOf(
        frame,
        ring.map(([x]) => x),
        ring.map(([, y]) => y),
      )}Z`,
  );
}

/** `under` is drawn over the bounding box, and whatever of it lies outside the window is covered with paper. */
export function mapOf(
  window: Window,
  unit: string | undefined,
  chart: Omit<Chart, "x" | "y">,
  under: (frame: Frame) => Content,
): Chart {
  return {
    ...chart,
    isMap: true,
    x: { label: withUnit("x", unit), domain: [window.xmin, window.xmax] },
    y: { label: withUnit("y", unit), domain: [window.ymin, window.ymax] },
    draw(frame) {
      const outline = outlineOn(frame, window.parts.flat());
      const surround = markup`M${frame.left - 1} ${frame.top - 1}h${frame.width + 2}v${frame.height + 2}h${-frame.width - 2}Z`;
      const mask = markup`<path d="${surround}${outline}" fill="${PAPER}" fill-rule="evenodd"/><path d="${outline}" fill="none" stroke="${INK}"/>`;
      return [under(frame), mask, chart.draw(frame)];
    },
  };
}

/** Over a map in light colours, `colour` is the fixed dark. */
export function pointsOn(frame: Frame, pattern: Pattern, colour = INK, opacity = 1): Markup {
  if (pattern.n <= MOST_MARKS) {
    const marks = Array.from(pattern.x, (x, i) => markup`M${frame.x(x)} ${frame.y(pattern.y[i])}h0`);
    const size = Math.max(1.6, Math.min(5, 70 / Math.sqrt(pattern.n)));
    const dots = (stroke: string, width: number): Markup =>
      markup`<path d="${marks}" stroke="${stroke}" stroke-width="${width}" stroke-linecap="round" opacity="${opacity}"/>`;
    const { window } = pattern;
    const share = window.area / (widthOf(window) * heightOf(window));
    const thickness = (share * frame.width * frame.height) / Math.hypot(frame.width, frame.height);
    // The dots of a thin window stand out over the paper, which may be as dark as they are.
    const needsRim = colour === FIXED.dark && thickness < 2 * size;
    return markup`${needsRim && dots(FIXED.light, size + 1.5)}${dots(colour, size)}`;
  }
  const grid = gridOver(pattern.window, 400);
  const counts = countsOnGrid(pattern, grid);
  // A cell with the mean count is faint, so that the colours beneath still show.
  const darkest = Math.max(1.5, (5 * pattern.n) / counts.length);
  const shades = Array.from({ length: 8 }, (_, level) => [31, 41, 51, Math.round((opacity * 255 * level) / 7)]);
  return rasterImage(
    frame,
    Uint8Array.from(counts, (count) => Math.round(7 * Math.min(1, count / darkest))),
    grid[0],
    shades,
    colour === INK,
  );
}

function placeOf({ x, y }: Frame, box: Box): Record<"x" | "y" | "width" | "height", number> {
  return { x: x(box.xmin), y: y(box.ymax), width: x(box.xmax) - x(box.xmin), height: y(box.ymin) - y(box.ymax) };
}

function rectangleOn(frame: Frame, box: Box, fill: string, opacity = 1): Markup {
  const { x, y, width, height } = placeOf(frame, box);
  return markup`<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${fill}" fill-opacity="${opacity}" stroke="${PAPER}" stroke-width="0.7"/>`;
}

/** Each colour of a shading comes in this many opacities, if it fades. A palette holds 256 in all. */
const OPACITIES = 8;

/**
 * A raster in colours. `shareOf` places a value on the scale from 0 to 1. The last cells are cut to the frame.
 * `opacities` go with the cells, row by row.
 */
export function shadingOf(
  frame: Frame,
  { values, box }: Raster,
  shareOf: (value: number) => number,
  colourAt: (share: number) => string,
  opacities?: ArrayLike<number>,
): Markup {
  const [shades, steps] = opacities ? [31, OPACITIES] : [63, 1];
  const colours = Array.from({ length: shades * steps }, (_, level) => [
    ...channelsOf(colourAt((level % shades) / (shades - 1))),
    Math.round((255 * (1 + Math.floor(level / shades))) / steps),
  ]);
  const levels = Uint8Array.from(values.flat(), (value, cell) => {
    const step = Math.round(steps * (opacities?.[cell] ?? 1));
    if (Number.isNaN(value) || step === 0) return 0;
    return 1 + shades * (step - 1) + Math.round((shades - 1) * Math.max(0, Math.min(1, shareOf(value))));
  });
  const [left, top] = [frame.x(box[0]), Math.max(frame.top, frame.y(box[3]))];
  return rasterImage(
    { left, top, width: Math.min(frame.width, frame.x(box[2]) - left), height: frame.y(box[1]) - top },
    levels,
    values[0].length,
    [CLEAR, ...colours],
  );
}

export function broadIntensity(pattern: Pattern): IntensityEstimate {
  return estimateIntensity(pattern, { bandwidth: broadBandwidth(pattern.window, pattern.n) });
}

export function peakOf({ map }: IntensityEstimate): number {
  return map.values.flat().reduce((most, value) => (value > most ? value : most), 0) || 1;
}

/** A cell that barely reaches into the window has no value, and would leave a pale strip. It is shown as its neighbour. */
function toTheEdge(map: Raster): Raster {
  const { values } = map;
  const around = (row: number, column: number): (number | undefined)[] =>
    [0, -1, 1].flatMap((down) => [0, -1, 1].map((across) => values[row + down]?.[column + across]));
  const filled = values.map((own, row) =>
    own.map((value, column) => (Number.isNaN(value) ? (around(row, column).find(Number.isFinite) ?? NaN) : value)),
  );
  return { ...map, values: filled };
}

/** `highest` is the top of the colour scale, which maps that are compared share. */
export function intensityMap(
  { map, bandwidth }: IntensityEstimate,
  pattern: Pattern | undefined,
  unit: string | undefined,
  { name, highest, file }: { name: string; highest: number; file?: string | null | undefined },
): Chart {
  // The scale's darkest third would hide the points.
  const colourAt = (share: number): string => interpolateYlGnBu(0.62 * share);
  const chart = {
    name,
    title: `${file ? `${file}: ` : ""}${pattern ? `${counted(pattern.n, "point")} over their estimated` : "Estimated"} intensity`,
    colourBar: { label: `Points ${perArea(unit)}`, domain: [0, highest] as const, colourAt },
    caption: `Edge-corrected Gaussian kernel with bandwidth ${lengthText(bandwidth, unit, 3)}.`,
    draw: (frame: Frame) => pattern && pointsOn(frame, pattern, FIXED.dark),
  };
  return mapOf(pattern?.window ?? rectangle(...map.box), unit, chart, (frame) =>
    shadingOf(frame, pattern ? toTheEdge(map) : map, (value) => value / highest, colourAt),
  );
}

export function residualMap({ cells, options }: QuadratResult, { window }: Pattern, unit: string | undefined): Chart {
  const reach = cells.reduce((most, { residual, used }) => (used ? Math.max(most, Math.abs(residual)) : most), 3);
  const colourAt = (share: number): string => interpolatePuOr(0.1 + 0.8 * share);
  const inkOn = ({ used, residual }: (typeof cells)[number]): string =>
    used && Math.abs(residual) > 0.75 * reach ? FIXED.light : FIXED.dark;
  const hasRoom = Math.max(...options.grid) <= 10;
  const chart = {
    name: "residuals",
    title: "Quadrat residuals",
    colourBar: { label: "Pearson residual", domain: [-reach, reach] as const, colourAt },
    caption: `${hasRoom ? "The numbers are counts; a residual is (count − expected) / √expected. " : ""}${cells.every(({ used }) => used) ? "" : "Grey cells were left out."}`,
    draw: (frame: Frame) =>
      hasRoom &&
      tagsInBoxes(
        frame,
        cells
          .filter((cell) => cell.area > 0.3 * widthOf(cell) * heightOf(cell))
          .map((cell) => ({ box: cell, text: String(cell.count), ink: inkOn(cell) })),
      ),
    readouts: (frame: Frame) =>
      cells.map((cell) => ({
        ...placeOf(frame, cell),
        text: linesOf(
          valueLine("Count", cell.count),
          valueLine("Expected", cell.expected),
          cell.used ? valueLine("Residual", cell.residual) : "Left out",
        ),
      })),
  };
  return mapOf(window, unit, chart, (frame) =>
    cells.map((cell) => rectangleOn(frame, cell, cell.used ? colourAt(0.5 + cell.residual / (2 * reach)) : "#bbb")),
  );
}

/** A zone may be a ring or a crescent, so its label goes on the tile that is most among its others. */
function labelPlaceOf({ tiles, ...box }: ZonalResult["zones"][number]): Box {
  if (!tiles) return box;
  const mean = (side: "xmin" | "ymin"): number => tiles.reduce((sum, tile) => sum + tile[side], 0) / tiles.length;
  const [x, y] = [mean("xmin"), mean("ymin")];
  const distanceOf = (tile: Box): number => Math.hypot(tile.xmin - x, tile.ymin - y);
  return tiles.reduce((a, b) => (distanceOf(b) < distanceOf(a) ? b : a));
}

export function groupMap({ zones, reject, ...result }: ZonalResult, pattern: Pattern, unit: string | undefined): Chart {
  // One pair of zones may stand out although the test as a whole finds nothing.
  const groups = reject ? result.groups : [zones.map(({ zone }) => zone)];
  const groupOf = (zone: number): number => groups.findIndex((group) => group.includes(zone));
  const letter = (group: number): string => (group < 26 ? String.fromCharCode(65 + group) : `G${group + 1}`);
  const colourOf = (zone: number): string => PALETTE[groupOf(zone) % PALETTE.length];
  const areOwn = zones.some(({ parts }) => parts);
  const unused = zones.some(({ tiles }) => tiles)
    ? " Only the darker tiles are used."
    : !areOwn && pattern.window.kind === "polygon"
      ? " Only whole tiles are used, and blank zones have too few."
      : "";
  const chart = {
    name: "zones",
    title: "Zones, grouped by their structure",
    caption: `Each label is a zone's ${areOwn ? "name" : "number"} and its group. Zones in one group were not found to differ.${unused}`,
    draw: (frame: Frame) => [
      pointsOn(frame, pattern, INK, 0.6),
      (areOwn ? tagsNearBoxes : tagsInBoxes)(
        frame,
        zones.map((zone) => ({
          box: labelPlaceOf(zone),
          text: `${zone.name ?? zone.zone}: ${letter(groupOf(zone.zone))}`,
        })),
      ),
    ],
  };
  const visible = (parts: Window["parts"]): Ring[] =>
    parts
      .flat()
      .map((ring) => clippedTo(pattern.window, ring))
      .filter((ring) => ring.length > 0);
  const shapeOn = (frame: Frame, { zone, parts = [], tiles = [] }: (typeof zones)[number]): Content => [
    tiles.map((tile) => rectangleOn(frame, tile, colourOf(zone), 0.2)),
    markup`<path d="${outlineOn(frame, visible(parts))}" fill="${colourOf(zone)}" fill-opacity="0.12" fill-rule="evenodd" stroke="${INK}" stroke-width="0.8"/>`,
  ];
  return mapOf(pattern.window, unit, chart, (frame) =>
    areOwn
      ? zones.map((zone) => shapeOn(frame, zone))
      : zones.map((zone) => rectangleOn(frame, zone, colourOf(zone.zone), 0.25)),
  );
}

export function differenceMap({ zones }: CompareResult, { window }: Pattern, unit: string | undefined): Chart {
  const chart = {
    name: "zones",
    title: "Where the two patterns differ",
    caption: "Each label is a zone's number and its adjusted p-value. Those with a star differ.",
    draw: (frame: Frame) =>
      tagsInBoxes(
        frame,
        zones.map((zone) => ({
          box: zone,
          text: `${zone.zone}: p = ${pValueText(zone.adjustedPValue)}${zone.differ ? " *" : ""}`,
        })),
      ),
  };
  return mapOf(window, unit, chart, (frame) =>
    zones.map((zone) => rectangleOn(frame, zone, PALETTE[Number(zone.differ)], 0.25)),
  );
}
