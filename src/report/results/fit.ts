// What a reader is shown of a fitted model or an estimate of the intensity.
import type { FittedModel } from "../../analyses/fit.js";
import type { IntensityEstimate } from "../../analyses/intensity.js";
import { counted, figure, lengthText, perArea, percent, perMeasure } from "../../core/words.js";
import { isSolid, type Window } from "../../geometry/window.js";
import type { Section } from "./sections.js";

function meaningsIn({ unit, dimensions }: FittedModel): Record<string, string> {
  const per = perMeasure(unit, dimensions === 3);
  const length = unit ? `, in ${unit}` : "";
  return {
    parentIntensity: `clusters ${per}`,
    sigma: `standard deviation of a cluster, along each axis${length}`,
    clusterSize: "mean number of points in a cluster",
    variance: "variance of the log intensity",
    scale: `distance at which its correlation falls to 1/e${length}`,
    intensity: `points ${per}`,
  };
}

function fitTitle({ options }: FittedModel): string {
  return `Fit of a ${options.model} model${options.covariates.length > 0 ? " with a log-linear trend" : ""}`;
}

function intervalSources({ model, intervalMethod, simulations, seed }: FittedModel["options"]): string[] {
  const refits = `from ${counted(simulations, "pattern")} of the fitted model, seed ${seed}`;
  const spectrum = "from the spectrum of the residual counts, which allows for clusters";
  if (intervalMethod !== "spectrum") return [refits];
  return model === "poisson" ? [spectrum] : [refits, `for the intensity, ${spectrum}`];
}

function meaningOfCoefficient(name: string, baselines: FittedModel["baselines"] = {}): string {
  if (name === "intercept")
    return `log intensity where every ${Object.keys(baselines).length > 0 ? "term" : "covariate"} is 0`;
  const [, baseline] = Object.entries(baselines).find(([covariate]) => name.startsWith(`${covariate}=`)) ?? [];
  return baseline === undefined
    ? "rise of the log intensity for one unit"
    : `log of its intensity over that of class ${baseline}`;
}

function fitSections(fit: FittedModel): Section[] {
  const { parameters, coefficients, baselines, intervals, options, curve, unit } = fit;
  const hasIntervals = Object.keys(intervals).length > 0;
  const row = ([name, value]: [string, number], meaning: string): string[] => [
    name,
    figure(value),
    ...(hasIntervals ? [intervals[name].map((end) => figure(end, 3)).join(" to ")] : []),
    meaning,
  ];
  const radius = curve ? "radius of a cluster" : "least distance between two points";
  const slopes = options.covariates.length === 0 ? [] : Object.entries(coefficients);
  const method = [
    curve && [
      "Method",
      `minimum contrast on ${curve.fromAbove ? "the K of x and y alone," : "K"} up to ${lengthText(curve.r[curve.r.length - 1], unit)}`,
    ],
    hasIntervals && ["Intervals", intervalSources(options).join("; ")],
    hasIntervals &&
      options.model === "poisson" &&
      options.intervalMethod !== "spectrum" && ["Caution", "they assume independent points"],
  ];
  return [
    {
      header: ["Parameter", "Estimate", ...(hasIntervals ? [`${percent(1 - options.level)} interval`] : []), "Meaning"],
      rows: [
        ...Object.entries(parameters).map((entry) =>
          row(entry, meaningsIn(fit)[entry[0]] ?? `${radius}${unit ? `, in ${unit}` : ""}`),
        ),
        ...slopes.map((entry) => row(entry, meaningOfCoefficient(entry[0], baselines))),
      ],
    },
    { rows: method.filter((each) => !!each) },
  ].filter(({ rows }) => rows.length > 0);
}

export function describeEstimate(estimate: FittedModel | IntensityEstimate): { title: string; sections: Section[] } {
  if ("parameters" in estimate) return { title: fitTitle(estimate), sections: fitSections(estimate) };
  const known = Float64Array.from(estimate.map.values.flat().filter(Number.isFinite)).sort();
  const rows = [
    ["Bandwidth", lengthText(estimate.bandwidth, estimate.unit)],
    [`Points ${perArea(estimate.unit)}`, `from ${figure(known[0], 3)} to ${figure(known[known.length - 1], 3)}`],
  ];
  return { title: "Kernel estimate of the intensity", sections: [{ rows }] };
}

function windowInStudy(window: Window): object {
  const { kind, xmin, ymin, zmin, xmax, ymax, zmax, parts } = window;
  if (kind === "rectangle") return isSolid(window) ? [xmin, ymin, zmin, xmax, ymax, zmax] : [xmin, ymin, xmax, ymax];
  return { type: "MultiPolygon", coordinates: parts, ...(isSolid(window) && { depth: [zmin, zmax] }) };
}

/** A study of the power that some tests have on patterns like the data. */
export function studyOfFit({ model, options }: FittedModel, window: Window): object {
  return {
    version: 2,
    title: "Power on patterns like the data",
    seed: options.seed,
    replicates: 200,
    simulations: 199,
    window: windowInStudy(window),
    tests: [{ test: "summary" }, { test: "clark-evans" }],
    models: [model],
  };
}
