// Trends are written on the bounding box rescaled to the unit square, with coordinates u and v.
import * as z from "zod/mini";
import { RecentCache } from "../core/cache.js";
import type { TrendHandle } from "../core/kernels.js";
import { between, choice, described, fields, kindsOf, withDefault } from "../core/options.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { uploadWindow } from "../geometry/upload.js";
import type { Window } from "../geometry/window.js";
import { modelError } from "./definition.js";

export function trendSchema() {
  const beta = described("strength of the trend", between(-100, 100));
  const axis = choice("the axis along which the trend runs", ["x", "y"]);
  const centre = withDefault("where the peak is, as a share of the window's side", between(0, 1), 0.5);
  const kinds = [
    fields({ type: z.literal("exponential"), beta, axis }),
    fields({ type: z.literal("gaussian"), beta, axis, centre }),
  ] as const;
  return kindsOf(
    "type",
    kinds.map((kind) => kind.shape.type.def.values[0]),
    kinds,
  );
}

type Trend = z.output<ReturnType<typeof trendSchema>>;

/** In the order of TrendForm in assembly/processes/trend.ts, which gives each one's formula. */
const FORMS = ["log-quadratic"] as const;

type Formula = [form: (typeof FORMS)[number], ...parameters: number[]];

function formulaOf(trend: Trend): Formula {
  const [onX, onY] = trend.axis === "x" ? [1, 0] : [0, 1];
  switch (trend.type) {
    // Chiu and Liu (2013), equations (20) and (21).
    case "exponential":
      return ["log-quadratic", trend.beta * onX, trend.beta * onY, 0, 0, 0, 0];
    case "gaussian": {
      const curvature = 2 * trend.beta * trend.beta;
      return ["log-quadratic", 0, 0, curvature * onX, trend.centre, curvature * onY, trend.centre];
    }
  }
}

export interface ConfiguredTrend {
  /** The mean share of points that thinning keeps. */
  readonly retention: number;
  create(workspace: Workspace): TrendHandle;
}

const surveys = new WeakMap<Window, RecentCache<Float64Array>>();

export function configureTrend(trend: Trend, window: Window): ConfiguredTrend {
  const [form, ...parameters] = formulaOf(trend);
  const createAt = (workspace: Workspace, logPeak: number): TrendHandle =>
    workspace.kernels.createTrend(
      uploadWindow(workspace, window),
      FORMS.indexOf(form),
      workspace.upload(parameters),
      logPeak,
    );
  const known = surveys.get(window) ?? new RecentCache<Float64Array>(1000);
  surveys.set(window, known);
  const [logPeak, retention] = known.get(`${form} ${parameters.join()}`, () =>
    withWorkspace((workspace) =>
      workspace.read(workspace.kernels.surveyTrend(uploadWindow(workspace, window), createAt(workspace, 0)), 2),
    ),
  );
  if (!(retention > 1e-5)) throw modelError("trend", "is zero, or nearly, over most of the window. Make it gentler.");
  return { retention, create: (workspace) => createAt(workspace, logPeak) };
}
