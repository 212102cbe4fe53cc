// A trend as the chance that a point is kept. In space that is a planar trend for each layer, times a profile along z.
import { RecentCache } from "../core/cache.js";
import { TrendForm, type TrendHandle } from "../core/kernels.js";
import { OptionError } from "../core/options.js";
import { spaceKernels } from "../core/space.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { uploadWindow } from "../geometry/upload.js";
import { baseOf, depthOf, identityOf, isSolid, rectangle, type Window } from "../geometry/window.js";
import { modelError } from "./definition.js";
import { formulaOf, QUADRATURE_CELLS, rasterOf, type Formula, type Trend } from "./trends.js";

export interface ConfiguredTrend {
  /** The mean share of points that thinning keeps. */
  readonly retention: number;
  /** The greatest value of a user's own raster or function, which may be meant as an intensity. */
  readonly peakIntensity: number | undefined;
  create(workspace: Workspace): TrendHandle;
}

type StoredTrend = Parameters<typeof formulaOf>[0];

const FLAT: StoredTrend = { type: "exponential", beta: 0, axis: "x" };

/** The raster's own cells if they tile the box, and else finer ones, so that the peak is not missed. */
function rasterQuadrature([columns, rows, u, v, perU, perV]: readonly number[]): [number, number] {
  const isAligned = u === 0 && v === 0 && perU === columns && perV === rows;
  return isAligned ? [columns, rows] : [Math.max(QUADRATURE_CELLS, 2 * columns), Math.max(QUADRATURE_CELLS, 2 * rows)];
}

const surveys = /* @__PURE__ */ new RecentCache<Float64Array>(1000);

function surveyed([form, parameters]: Formula, window: Window) {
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
  return { logPeak, retention, createAt };
}

function layersOf(trend: StoredTrend): StoredTrend[] {
  if (trend.type !== "raster") return ["axis" in trend && trend.axis === "z" ? FLAT : trend];
  const { values, layers = 1 } = trend;
  const rows = values.length / layers;
  if (rows % 1) throw modelError("trend", `has ${values.length} rows, which ${layers} layers cannot share equally.`);
  return Array.from({ length: layers }, (_, k) => ({ ...trend, values: values.slice(k * rows, (k + 1) * rows) }));
}

/** The part that varies with z, as a trend along the x of a window as wide as this one is deep. */
function profileOf(trend: StoredTrend): StoredTrend {
  if ("axis" in trend && trend.axis === "z") return { ...trend, axis: "x" };
  if (trend.type === "double-exponential") return { type: "exponential", beta: trend.betaZ ?? 0, axis: "x" };
  if (trend.type === "radial" && trend.centreZ !== undefined)
    return { type: "gaussian", beta: trend.beta, axis: "x", centre: trend.centreZ };
  if (trend.type !== "truncated-normal") return FLAT;
  const { sd, aspectZ, centreZ } = trend;
  if (centreZ !== undefined) return { ...trend, sd: sd * (aspectZ ?? 1), aspect: Infinity, centreX: centreZ };
  if (aspectZ) throw modelError("trend", "has aspectZ, which needs the peak's z. Give centreZ too.");
  return FLAT;
}

function checkHasNoZ(trend: Record<string, unknown>): void {
  const key =
    trend.axis === "z" ? "axis" : ["betaZ", "centreZ", "aspectZ", "layers"].find((each) => trend[each] !== undefined);
  if (!key) return;
  const problem = "makes the trend vary with z, and the window is planar. Leave it out, or give a box or a prism.";
  throw new OptionError(["trend", key], problem, "invalid-model");
}

function inSpace(trend: StoredTrend, window: Window, count: number | undefined): ReturnType<typeof surveyed> {
  const [base, side] = [baseOf(window), rectangle(0, 0, depthOf(window), depthOf(window))];
  const layers = layersOf(trend).map((layer) => surveyed(formulaOf(layer, base, count), base));
  const profile = surveyed(formulaOf(profileOf(trend), side, count), side);
  const logPeak = Math.max(...layers.map((layer) => layer.logPeak));
  // A layer of zeros has no retention of its own.
  const kept = layers.reduce((sum, layer) => sum + (layer.retention * Math.exp(layer.logPeak - logPeak) || 0), 0);
  return {
    logPeak,
    retention: (kept / layers.length) * profile.retention,
    createAt: (workspace, peak) =>
      spaceKernels(workspace).createTrendInSpace(
        uploadWindow(workspace, window),
        workspace.uploadInts(layers.map((layer) => layer.createAt(workspace, peak))),
        layers.length,
        profile.createAt(workspace, profile.logPeak),
      ),
  };
}

/** `count` is the number of points that the user asked for, if any. */
export function configureTrend(given: Trend, window: Window, count: number | undefined): ConfiguredTrend {
  const trend = given.type === "function" ? rasterOf(given.intensity, window) : given;
  if (!isSolid(window)) checkHasNoZ(trend);
  const { logPeak, retention, createAt } = isSolid(window)
    ? inSpace(trend, window, count)
    : surveyed(formulaOf(trend, window, count), window);
  if (!(retention > 1e-4)) throw modelError("trend", "is zero, or nearly, over most of the window. Make it gentler.");
  return {
    retention,
    peakIntensity: trend.type === "raster" ? Math.exp(logPeak) : undefined,
    create: (workspace) => createAt(workspace, logPeak),
  };
}
