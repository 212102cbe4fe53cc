// The bias, error and coverage of estimators, for one parameter.
import { percent } from "../../core/words.js";
import type { StudyEstimate } from "../../study/results/result.js";
import type { Datum, Roles } from "../studies/dimensions.js";
import { facetsOf } from "../studies/facets.js";
import { domainOf, type Chart } from "./chart.js";
import { seriesPanel, type Guide, type Measured } from "./series.js";
import { MUTED } from "./theme.js";

const ERRORS_OF_A_BAR = 1.96;

function withBar(value: number | null, error: number | null, least = -Infinity, most = Infinity): Measured | undefined {
  if (value === null) return undefined;
  const half = ERRORS_OF_A_BAR * (error ?? 0);
  return [value, Math.max(least, value - half), Math.min(most, value + half)];
}

interface Performance {
  name: string;
  label: string;
  of(estimate: StudyEstimate): Measured | undefined;
  /** Values that the axis must show. */
  anchors: number[];
  guides: Guide[];
}

const BIAS: Performance = {
  name: "bias",
  label: "Bias",
  of: ({ bias, biasError }) => withBar(bias, biasError),
  anchors: [0],
  guides: [{ label: "No bias", colour: MUTED, shape: "dashed", at: () => 0 }],
};
const RMSE: Performance = {
  name: "rmse",
  label: "Root mean squared error",
  of: ({ rmse, rmseError }) => withBar(rmse, rmseError, 0),
  anchors: [0],
  guides: [],
};
const SD: Performance = {
  ...RMSE,
  name: "sd",
  label: "Standard deviation",
  of: ({ sd, sdError }) => withBar(sd, sdError, 0),
};

function coverageMeasure(nominal: readonly number[]): Performance {
  return {
    name: "coverage",
    label: "Coverage (%)",
    of: ({ coverage, coverageError }) =>
      withBar(coverage && 100 * coverage, coverageError && 100 * coverageError, 0, 100),
    anchors: [80, 100, ...nominal.map((share) => 100 * share)],
    guides: nominal.map((share) => ({ label: percent(share), colour: MUTED, shape: "dashed", at: () => 100 * share })),
  };
}

/** Without a true value there is only the estimates' spread to show. */
export function estimatePanels(
  data: readonly Datum<StudyEstimate>[],
  roles: Roles,
  coverages: readonly number[],
): Chart[] {
  const [{ item: first }] = data;
  const measures = data.some(({ item }) => item.rmse !== null) ? [BIAS, RMSE, coverageMeasure(coverages)] : [SD];
  return measures.flatMap(({ name, label, of, anchors, guides }) => {
    const values = data.flatMap(({ item }) => of(item) ?? []) as number[];
    if (values.length === 0) return [];
    return facetsOf(data, roles).map((facet) =>
      seriesPanel(facet, {
        name,
        family: "estimates",
        title: `${label.replace(" (%)", "")} of ${first.parameter}`,
        y: { label, domain: domainOf([...values, ...anchors]) },
        of,
        guides,
        caption: `Bars span ${ERRORS_OF_A_BAR} Monte Carlo standard errors on each side.`,
        ifMissing: "There is no point where an estimate, its interval or the true value is lacking.",
      }),
    );
  });
}
