// Trends are written on the bounding box rescaled to the unit square, with coordinates u and v.
import * as z from "zod/mini";
import { lazy, RecentCache } from "../core/cache.js";
import { TrendForm, type TrendHandle } from "../core/kernels.js";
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
  withDefault,
} from "../core/options.js";
import { figure, quoted } from "../core/words.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import type { WarningCode } from "../core/errors.js";
import { overWindow, type RasterInput } from "../geometry/raster.js";
import { uploadWindow } from "../geometry/upload.js";
import { heightOf, identityOf, widthOf, type Window } from "../geometry/window.js";
import { modelError } from "./definition.js";

type IntensityFunction = (x: number, y: number) => number;

const LARGEST_RASTER = 2048;

export const trendSchema = /* @__PURE__ */ lazy(() => {
  const beta = described("strength of the trend", between(-100, 100));
  const slope = described("strength of the trend", between(-1, 1e6));
  const axis = choice("the axis along which the trend runs", ["x", "y"]);
  const share = (what: string, value: number) => withDefault(`${what}, as a share of the side`, between(0, 1), value);
  const peak = { centreX: share("x of the peak", 0.5), centreY: share("y of the peak", 0.5) };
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
    fields({ type: z.literal("double-exponential"), beta }),
    fields({ type: z.literal("two-gaussian"), beta, axis, separation: share("distance between the peaks", 0.5) }),
    fields({ type: z.literal("radial"), beta, ...peak }),
    fields({ type: z.literal("quadratic"), beta: slope, axis, centre: share("position of the vertex", 0) }),
    fields({ type: z.literal("power"), exponent: described("power of the coordinate", between(0, 100)), axis }),
    fields({
      type: z.literal("truncated-normal"),
      sd: described("standard deviation along x, in the window's units", positive()),
      aspect: withDefault("standard deviation along y, as a multiple of that along x", positive(), 1),
      ...peak,
    }),
    fields({ type: z.literal("root-n"), beta: described("strength of the trend", between(0)) }),
    fields({
      type: z.literal("raster"),
      values: described("intensities by row, from the bottom row up", rows),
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

type Trend = z.output<ReturnType<typeof trendSchema>>;
type Raster = Extract<Trend, { type: "raster" }>;

/** assembly/processes/trend.ts gives the meaning of each form's parameters. */
type Formula = [form: keyof typeof TrendForm, parameters: number[]];

const QUADRATURE_CELLS = 256;

/** A function's values at the centres of a grid, which is a form that WASM and other threads can take. */
export function rasterOf(intensity: IntensityFunction, window: Window): Raster {
  const shares = Array.from({ length: QUADRATURE_CELLS }, (_, cell) => (cell + 0.5) / QUADRATURE_CELLS);
  const values = shares.map((v) =>
    shares.map((u) => {
      const [x, y] = [window.xmin + u * widthOf(window), window.ymin + v * heightOf(window)];
      const value = intensity(x, y);
      if (Number.isFinite(value) && value >= 0) return value;
      throw modelError("trend", `gives ${quoted(value)} at (${figure(x)}, ${figure(y)}). Return a number, 0 or more.`);
    }),
  );
  return { type: "raster", values };
}

function formulaOf(trend: Trend, window: Window, count: number | undefined): Formula {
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
    case "function":
      return formulaOf(rasterOf(trend.intensity, window), window, count);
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

export interface ConfiguredTrend {
  /** The mean share of points that thinning keeps. */
  readonly retention: number;
  /** The greatest value of a user's own raster or function, which may be meant as an intensity. */
  readonly peakIntensity: number | undefined;
  create(workspace: Workspace): TrendHandle;
}

/** The raster's own cells if they tile the box, and else finer ones, so that the peak is not missed. */
function rasterQuadrature([columns, rows, u, v, perU, perV]: readonly number[]): [number, number] {
  const isAligned = u === 0 && v === 0 && perU === columns && perV === rows;
  return isAligned ? [columns, rows] : [Math.max(QUADRATURE_CELLS, 2 * columns), Math.max(QUADRATURE_CELLS, 2 * rows)];
}

const surveys = /* @__PURE__ */ new RecentCache<Float64Array>(1000);

/** `count` is the number of points that the user asked for, if any. */
export function configureTrend(trend: Trend, window: Window, count: number | undefined): ConfiguredTrend {
  const [form, parameters] = formulaOf(trend, window, count);
  const createAt = (workspace: Workspace, logPeak: number): TrendHandle =>
    workspace.kernels.createTrend(
      uploadWindow(workspace, window),
      TrendForm[form],
      workspace.upload(parameters),
      logPeak,
    );
  const survey = (columns: number, rows: number): Float64Array =>
    withWorkspace((workspace) => {
      const handle = uploadWindow(workspace, window);
      return workspace.read(workspace.kernels.surveyTrend(handle, createAt(workspace, 0), columns, rows), 2);
    });
  const [logPeak, retention] =
    form === "raster"
      ? survey(...rasterQuadrature(parameters))
      : surveys.get(`${identityOf(window)} ${form} ${parameters.join()}`, () =>
          survey(QUADRATURE_CELLS, QUADRATURE_CELLS),
        );
  if (!(retention > 1e-4)) throw modelError("trend", "is zero, or nearly, over most of the window. Make it gentler.");
  return {
    retention,
    peakIntensity: form === "raster" ? Math.exp(logPeak) : undefined,
    create: (workspace) => createAt(workspace, logPeak),
  };
}
