// Trends are written on the bounding box rescaled to the unit square, with coordinates u and v, and in space w.
import * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import type { TrendForm } from "../core/kernels.js";
import {
  between,
  choice,
  described,
  either,
  fields,
  finite,
  kindsOf,
  listOf,
  optional,
  positive,
  text,
  whole,
  withDefault,
} from "../core/options.js";
import { figure, quoted } from "../core/words.js";
import type { WarningCode } from "../core/errors.js";
import { overWindow, type RasterInput } from "../geometry/raster.js";
import { depthOf, heightOf, isSolid, widthOf, type Window } from "../geometry/window.js";
import { modelError } from "./definition.js";

/** z is given in space. As a rest parameter it leaves calls with x and y alone valid. */
type IntensityFunction = (x: number, y: number, ...z: number[]) => number;

const LARGEST_RASTER = 2048;

export const trendSchema = /* @__PURE__ */ lazy(() => {
  const beta = described("strength of the trend", between(-100, 100));
  const slope = described("strength of the trend", between(-1, 1e6));
  const axis = choice("the axis along which the trend runs", ["x", "y", "z"]);
  const share = (what: string, value: number) => withDefault(`${what}, as a share of the side`, between(0, 1), value);
  const peak = {
    centreX: share("x of the peak", 0.5),
    centreY: share("y of the peak", 0.5),
    centreZ: optional(
      "z of the peak, as a share of the depth; without it the trend does not vary with z",
      between(0, 1),
    ),
  };
  const value = either("a number, at least 0", between(0), z.nan(), z.null());
  const rows = listOf("rows", listOf("numbers", value, LARGEST_RASTER), LARGEST_RASTER);
  const isFunction = z.custom<IntensityFunction>(
    (value) => typeof value === "function",
    "must be a function of x and y.",
  );
  const kinds = [
    fields({ type: z.literal("exponential"), beta, axis }),
    fields({ type: z.literal("gaussian"), beta, axis, centre: share("position of the peak", 0.5) }),
    fields({ type: z.literal("linear"), beta: slope, axis }),
    fields({
      type: z.literal("double-exponential"),
      beta,
      betaZ: optional("strength along z, in space", between(-100, 100)),
    }),
    fields({ type: z.literal("two-gaussian"), beta, axis, separation: share("distance between the peaks", 0.5) }),
    fields({ type: z.literal("radial"), beta, ...peak }),
    fields({ type: z.literal("quadratic"), beta: slope, axis, centre: share("position of the vertex", 0) }),
    fields({ type: z.literal("power"), exponent: described("power of the coordinate", between(0, 100)), axis }),
    fields({
      type: z.literal("truncated-normal"),
      sd: described("standard deviation along x, in the window's units", positive()),
      aspect: withDefault("standard deviation along y, as a multiple of that along x", positive(), 1),
      aspectZ: optional("with centreZ, the same along z; the default is 1", positive()),
      ...peak,
    }),
    fields({ type: z.literal("root-n"), beta: described("strength of the trend", between(0)) }),
    fields({
      type: z.literal("raster"),
      values: described("intensities by row, from the bottom row up", rows),
      layers: optional(
        "in space, the number of equal layers that the rows make up, from the least z",
        whole(1, LARGEST_RASTER),
      ),
      box: optional(
        "the raster's extent; the default is the window's bounding box",
        z.tuple([finite(), finite(), finite(), finite()], "must be [xmin, ymin, xmax, ymax]."),
      ),
      crs: optional("its coordinate system, which is only carried along", text()),
      name: optional("its name, which is only carried along", text()),
      categorical: optional("whether a covariate test would take it as classes; a trend does not", z.boolean()),
      labels: optional("the names of its classes, which are only carried along", z.record(text(), text())),
      resampled: optional("whether it was reprojected or made coarser, which is only carried along", z.boolean()),
      warnings: optional(
        "those from reading it",
        z.readonly(z.array(fields({ code: text() as z.ZodMiniType<WarningCode>, message: text() }))),
      ),
    }),
    fields({ type: z.literal("function"), intensity: isFunction }),
  ] as const;
  return kindsOf(
    "type",
    kinds.map((kind) => kind.shape.type.def.values[0]),
    kinds,
  );
});

export type Trend = z.output<ReturnType<typeof trendSchema>>;
type Raster = Extract<Trend, { type: "raster" }>;

/** assembly/processes/trend.ts gives the meaning of each form's parameters. */
export type Formula = [form: keyof typeof TrendForm, parameters: number[]];

export const QUADRATURE_CELLS = 256;
/** For a function in space. A raster has room for no more rows. */
const VOXELS = { across: 64, layers: 32 };

const centresOf = (cells: number): number[] => Array.from({ length: cells }, (_, cell) => (cell + 0.5) / cells);

/** A function's values at the centres of a grid, which is a form that WASM and other threads can take. */
export function rasterOf(intensity: IntensityFunction, window: Window): Raster {
  const shares = centresOf(isSolid(window) ? VOXELS.across : QUADRATURE_CELLS);
  const layerAt = (...z: number[]): number[][] =>
    shares.map((v) =>
      shares.map((u) => {
        const [x, y] = [window.xmin + u * widthOf(window), window.ymin + v * heightOf(window)];
        const value = intensity(x, y, ...z);
        if (Number.isFinite(value) && value >= 0) return value;
        const where = [x, y, ...z].map((each) => figure(each)).join(", ");
        throw modelError("trend", `gives ${quoted(value)} at (${where}). Return a number, 0 or more.`);
      }),
    );
  if (!isSolid(window)) return { type: "raster", values: layerAt() };
  const { layers } = VOXELS;
  return {
    type: "raster",
    values: centresOf(layers).flatMap((w) => layerAt(window.zmin + w * depthOf(window))),
    layers,
  };
}

/** The part that varies with u and v. */
export function formulaOf(
  trend: Exclude<Trend, { type: "function" }>,
  window: Window,
  count: number | undefined,
): Formula {
  const [onX, onY] = "axis" in trend && trend.axis === "y" ? [0, 1] : [1, 0];
  const beta = "beta" in trend ? trend.beta : 0;
  const curvature = 2 * beta * beta;
  switch (trend.type) {
    // The first two are equations (20) and (21) of Chiu and Liu (2013).
    case "exponential":
      return ["log-quadratic", [beta * onX, beta * onY, 0, 0, 0, 0]];
    case "gaussian":
      return ["log-quadratic", [0, 0, curvature * onX, trend.centre, curvature * onY, trend.centre]];
    case "double-exponential":
      return ["log-quadratic", [beta, beta, 0, 0, 0, 0]];
    case "radial":
      return ["log-quadratic", [0, 0, curvature, trend.centreX, curvature, trend.centreY]];
    case "truncated-normal": {
      const [alongX, alongY] = [widthOf(window) / trend.sd, heightOf(window) / (trend.sd * trend.aspect)];
      return ["log-quadratic", [0, 0, (alongX * alongX) / 2, trend.centreX, (alongY * alongY) / 2, trend.centreY]];
    }
    case "linear":
      return ["quadratic", [beta * onX, beta * onY, 0, 0, 0, 0]];
    case "quadratic":
      return ["quadratic", [0, 0, beta * onX, trend.centre, beta * onY, trend.centre]];
    case "root-n":
      // Collins and others (1994), section 4.1: n + β √n (u + v).
      if (!count) throw modelError("trend", "depends on the number of points. Give the model n or meanCount.");
      return ["quadratic", [beta / Math.sqrt(count), beta / Math.sqrt(count), 0, 0, 0, 0]];
    case "power":
      return ["power", [onX, onY, trend.exponent]];
    case "two-gaussian":
      return ["two-peaks", [onX, onY, 4 * curvature, (1 - trend.separation) / 2, (1 + trend.separation) / 2]];
    case "raster": {
      const columns = trend.values[0].length;
      const odd = trend.values.findIndex((row) => row.length !== columns);
      if (odd >= 0)
        throw modelError("trend", `has a row, number ${odd + 1}, of another length. Give each ${columns} values.`);
      const [width, height] = [widthOf(window), heightOf(window)];
      if (!trend.box && trend.values.every((row) => row.every(Number.isFinite)))
        return [
          "raster",
          [columns, trend.values.length, 0, 0, columns, trend.values.length].concat(...(trend.values as number[][])),
        ];
      const placed = trend.box
        ? (trend as RasterInput)
        : { ...trend, box: [window.xmin, window.ymin, window.xmax, window.ymax] };
      const {
        placing: [x, y, stepX, stepY],
        values,
        ...grid
      } = overWindow(placed, window, "The trend");
      const header = [
        grid.columns,
        grid.rows,
        (x - window.xmin) / width,
        (y - window.ymin) / height,
        width / stepX,
        height / stepY,
      ];
      return ["raster", header.concat(Array.from(values, (each) => each || 0))];
    }
  }
}
