// All that is said of one curve: its reading, its effects, and each subject's part in them.
import { greatest } from "d3-array";
import { rejects } from "../../inference/p-values.js";
import { fewestToReject } from "./arrangements.js";
import { subjectCountOf, type GroupDesign } from "./design.js";
import type { CurveComparison, GroupEffect, GroupReading, RatioCurve, Reference, ReferenceFinding } from "./details.js";
import { effectOf, marginOf, subjectsFor } from "./effects.js";
import type { Fit } from "./kernels.js";
import type { Resolved } from "./options.js";
import type { PValues, RankedContrast, RankedPair } from "./ranking.js";
import type { Ratios } from "./ratios.js";

/** What all the curves of a test share. */
export interface Comparing {
  readonly design: GroupDesign;
  readonly r: readonly number[];
  readonly references: readonly Reference[];
  readonly ratios: Ratios;
  readonly fitAt: (curve: number, k: number) => Fit;
  readonly options: Resolved;
  /** The number of pairs that were tested. */
  readonly family: number;
}

export function ratioCurves(
  { design, r, fitAt }: Pick<Comparing, "design" | "r" | "fitAt">,
  curve: number,
): RatioCurve[] {
  const fits = r.map((_, k) => fitAt(curve, k));
  return design.groups.map((group, place) => {
    const own: RatioCurve = { group, mean: [], lower: [], upper: [] };
    for (const fit of fits) {
      const mean = fit.mean(place);
      const isKnown = Number.isFinite(mean.value);
      const margin = isKnown ? marginOf(mean) : 0;
      own.mean.push(isKnown ? Math.max(0, mean.value) : null);
      own.lower.push(isKnown ? Math.max(0, mean.value - margin) : null);
      own.upper.push(isKnown ? Math.max(0, mean.value + margin) : null);
    }
    return own;
  });
}

/** One pair against each reference. */
class PairEstimates {
  private readonly curves: number[];

  constructor(
    private readonly all: Comparing,
    pair: number,
  ) {
    this.curves = all.references.map((_, k) => pair * all.references.length + k);
  }

  private column(values: Float64Array, curve: number, k: number): number[] {
    const rows = this.all.design.rows.length;
    const first = (curve * this.all.r.length + k) * rows;
    return this.all.design.rows.map((_, row) => values[first + row]);
  }

  private baseOf(contrast: number): number {
    const { contrasts, groups } = this.all.design;
    return contrasts[contrast]?.[0] ?? groups.length;
  }

  effects(contrast: number, k: number): GroupEffect[] {
    const { design, fitAt, ratios } = this.all;
    const base = this.baseOf(contrast);
    return this.curves.map((curve) => {
      const fit = fitAt(curve, k);
      const expected = this.column(ratios.expected, curve, k).reduce(
        (sum, pairs, row) => (design.numbers || design.rows[row].curve === design.groups[base] ? sum + pairs : sum),
        0,
      );
      // Half a pair stands for none.
      return effectOf(fit.difference(contrast), fit.mean(base), 0.5 / expected, design.numbers !== undefined);
    });
  }

  findings(ranked: RankedContrast, k: number): ReferenceFinding[] {
    const { ratios, fitAt } = this.all;
    const effects = this.effects(ranked.contrast, k);
    return this.curves.map((curve, reference) => {
      const expected = this.column(ratios.expected, curve, k);
      return {
        ...ranked.byReference[reference],
        ...effects[reference],
        curves: ratioCurves(this.all, curve),
        observed: this.column(ratios.found, curve, k),
        expected,
        ratios: this.column(ratios.ratios, curve, k).map((ratio, row) => (expected[row] > 0 ? ratio : null)),
        weights: this.column(ratios.precisions, curve, k).map(fitAt(curve, k).weightOf),
      };
    });
  }

  /** The variance of a change, as a share, that one subject in each group would give. Subjects vary in proportion to their mean. */
  spread(contrast: number, k: number, change: number): number {
    const { design, fitAt } = this.all;
    const sizes = (design.contrasts[contrast] ?? []).map(
      (group) => design.rows.filter(({ curve }) => curve === design.groups[group]).length,
    );
    const spreads = this.curves.map((curve) => {
      const fit = fitAt(curve, k);
      const [{ value, variance }, { value: base }] = [fit.difference(contrast), fit.mean(this.baseOf(contrast))];
      if (design.numbers) return (variance * subjectCountOf(design.rows)) / (base * base);
      const relative = variance / ((base * base) / sizes[0] + ((base + value) * (base + value)) / sizes[1]);
      return relative * (1 + (1 + change) * (1 + change));
    });
    return Math.max(...spreads);
  }
}

/** With several references, the one that claims least. */
function smallest(effects: readonly GroupEffect[]): GroupEffect {
  return effects.reduce((least, each) => (Math.abs(each.effectSize) < Math.abs(least.effectSize) ? each : least));
}

/** The distances at which every reference tests a contrast, or else at which any does. */
function placesOf({ evidence }: RankedContrast): number[] {
  const all = [...evidence[0].scores.keys()];
  const common = all.filter((k) => evidence.every(({ scores }) => !Number.isNaN(scores[k])));
  return common.length > 0 ? common : all.filter((k) => evidence.some(({ scores }) => !Number.isNaN(scores[k])));
}

/** Where the references that found a difference show it most clearly. */
function clearestPlace(contrast: RankedContrast, level: number): number {
  const finders = contrast.evidence.filter((_, k) => rejects(contrast.byReference[k].adjustedPValue, level));
  const shown = finders.length > 0 ? finders : contrast.evidence;
  return greatest(placesOf(contrast), (k) =>
    Math.min(...shown.map(({ scores, direction }) => direction * (scores[k] || 0))),
  )!;
}

/** A distance fixed beforehand gives an unbiased effect, so it is left only where the effect there would belie the verdict. */
function placeOfEffect({ r, options }: Comparing, estimates: PairEstimates, contrast: RankedContrast): number {
  const { effectAt = r.at(-1)! / 2, level } = options;
  const nearest = greatest(placesOf(contrast), (k) => -Math.abs(r[k] - effectAt))!;
  if (options.effectAt !== undefined) return nearest;
  const isBelied = estimates.effects(contrast.contrast, nearest).some(({ interval: [lower, upper] }, k) => {
    const isShown = contrast.evidence[k].direction > 0 ? (lower ?? 0) > 0 : (upper ?? 0) < 0;
    return rejects(contrast.byReference[k].adjustedPValue, level) && !isShown;
  });
  return isBelied ? clearestPlace(contrast, level) : nearest;
}

function readingOf(contrast: RankedContrast, { references, options }: Comparing): GroupReading {
  const finds = ({ adjustedPValue }: PValues): boolean => rejects(adjustedPValue, options.level);
  if (finds(contrast)) return "differs";
  const finders = references.filter((_, k) => finds(contrast.byReference[k]));
  if (finders.length < 2) return finders.length === 0 ? "none" : `${finders[0]}-only`;
  return contrast.evidence[0].direction === contrast.evidence[1].direction ? "like-most" : "opposed";
}

/** The clearest contrast, unless it shows nothing and some reference finds a difference in another. */
function describedContrast({ contrasts, clearest }: RankedPair, all: Comparing): RankedContrast {
  return [clearest, ...contrasts].find((contrast) => readingOf(contrast, all) !== "none") ?? clearest;
}

const USUAL_POWER = 0.8;

function subjectsNeeded(spread: number, { options, family }: Comparing): Pick<CurveComparison, "subjectsNeeded"> {
  const { change, power = USUAL_POWER, level, paired = false, numeric } = options;
  if (!Number.isFinite(spread)) return {};
  const at = (own: number): number =>
    subjectsFor(spread, {
      change: change!,
      power,
      level: own,
      fewest: fewestToReject(level, paired || numeric === true),
      freedomEach: paired || numeric ? 1 : 2,
    });
  return { subjectsNeeded: { alone: at(level), amongAll: at(level / family) } };
}

export function comparisonOf(ranked: RankedPair, all: Comparing): CurveComparison {
  const { design, r, references, options } = all;
  const { pValue, adjustedPValue } = ranked;
  const estimates = new PairEstimates(all, ranked.pair);
  const described = describedContrast(ranked, all);
  const reading = readingOf(described, all);
  const k = placeOfEffect(all, estimates, described);
  const findings = estimates.findings(described, k);
  const { effectSize, interval } = smallest(findings);
  const namesOf = ({ contrast }: RankedContrast): [string, string] =>
    design.contrasts[contrast].map((group) => design.groups[group]) as [string, string];
  return {
    reading,
    pValue,
    adjustedPValue,
    reject: reading === "differs",
    effectSize,
    interval,
    effectAt: r[k],
    between: design.numbers ? null : namesOf(described),
    contrasts: (design.numbers ? [] : ranked.contrasts).map((each) => {
      const own = each === described ? k : placeOfEffect(all, estimates, each);
      return {
        between: namesOf(each),
        reading: readingOf(each, all),
        adjustedPValue: each.adjustedPValue,
        reject: rejects(each.adjustedPValue, options.level),
        ...smallest(estimates.effects(each.contrast, own)),
        effectAt: r[own],
      };
    }),
    ...Object.fromEntries(references.map((reference, place) => [reference, findings[place]])),
    ...(options.change !== undefined && subjectsNeeded(estimates.spread(described.contrast, k, options.change), all)),
  };
}
