// Hahn (2012): the groups' mean curves, studentised. Subjects count alike, and are permuted whole.
import { GROUPS, type GroupDifferencesHandle } from "../../core/kernels.js";
import { lengthText, quoted } from "../../core/words.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import type { Assessment } from "../../engine/assessment.js";
import { neverDefined, rangeCutWarning } from "../../estimators/summary/range.js";
import { valuesOf } from "../../estimators/summary/statistics.js";
import { extremenessOf } from "../../inference/combine.js";
import { departuresFrom, greatestAccepted } from "../../inference/curves.js";
import type { Simulation } from "../../inference/monte-carlo.js";
import { monteCarloError, monteCarloP } from "../../inference/p-values.js";
import { arrangementsOf, fewSubjectsWarnings } from "./arrangements.js";
import { checkGroupSizes, inTwoGroups } from "./design.js";
import type { GroupDetails, PooledCurve } from "./details.js";
import type { Resolved } from "./options.js";
import type { Survey } from "./survey.js";
import { NO_EVIDENCE, whereText } from "./words.js";

interface SubjectCurve {
  readonly group: string;
  readonly values: Float64Array;
  samples: number;
  weight: number;
}

/** For each group, its subjects' curves: the mean of their samples', weighted by their points. */
function subjectsOf({ samples, pieces }: Survey, curves: readonly (Float64Array | undefined)[]): SubjectCurve[][] {
  const subjects = new Map<string, SubjectCurve>();
  pieces.forEach(({ sample, weight }) => {
    const [{ group, subject }, curve] = [samples[sample], curves[sample]!];
    const own = subjects.get(subject) ?? { group, values: new Float64Array(curve.length), samples: 0, weight: 0 };
    if (own.group !== group) throw inTwoGroups(subject, [own.group, group]);
    subjects.set(subject, Object.assign(own, { samples: own.samples + 1, weight: own.weight + weight }));
    curve.forEach((value, k) => (own.values[k] += ((value - own.values[k]) * weight) / own.weight));
  });
  const names = [...new Set(samples.map(({ group }) => group))];
  const groups = names.map((name) => [...subjects.values()].filter(({ group }) => group === name));
  checkGroupSizes(
    names,
    groups.map(({ length }) => length),
    " with enough points",
  );
  return groups;
}

/** Student's 97.5% point: from tables for few degrees of freedom, and by its series beyond, to about 0.1%. Released bands rest on it. */
function studentQuantile(freedom: number): number {
  return [12.706, 4.303, 3.182, 2.776][freedom - 1] ?? 1.96 + (2.3724 + (2.8226 + 2.556 / freedom) / freedom) / freedom;
}

function pooled(subjects: readonly SubjectCurve[], columns: number): PooledCurve {
  const count = subjects.length;
  const meanOf = (term: (values: Float64Array, k: number) => number): number[] =>
    Array.from({ length: columns }, (_, k) => subjects.reduce((sum, { values }) => sum + term(values, k), 0) / count);
  const mean = meanOf((values, k) => values[k]);
  const margins = meanOf((values, k) => (values[k] - mean[k]) * (values[k] - mean[k])).map(
    (square) => studentQuantile(count - 1) * Math.sqrt(square / (count - 1)),
  );
  return {
    group: subjects[0].group,
    subjects: count,
    samples: subjects.reduce((sum, { samples }) => sum + samples, 0),
    mean,
    lower: mean.map((value, k) => value - margins[k]),
    upper: mean.map((value, k) => value + margins[k]),
  };
}

function describe(
  pooledCurves: readonly PooledCurve[],
  differences: GroupDetails["differences"],
  r: readonly number[],
  pointwise: Float64Array,
  summary: string,
  unit: string | undefined,
): string {
  const clearest = pointwise.reduce((best, value, k) => (value > pointwise[best] ? k : best), 0);
  const ranked = pooledCurves.toSorted((a, b) => b.mean[clearest] - a.mean[clearest]).map(({ group }) => quoted(group));
  return `The groups differ ${whereText(differences, unit)}. At ${lengthText(r[clearest], unit, 3)}, where that is clearest, ${summary} is highest in ${ranked[0]} and lowest in ${ranked.at(-1)}.`;
}

/** The groups' differences as they are, overall and at each distance, and the null that permutes the subjects. */
function differencesOf(subjects: readonly (readonly SubjectCurve[])[], columns: number, simulations: number) {
  const create = (workspace: Workspace): GroupDifferencesHandle => {
    const curves = subjects.flat().map(({ values }) => values.subarray(0, columns));
    const all = workspace.kernels.createCurves(workspace.upload(...curves), curves.length, columns);
    return workspace
      .load(GROUPS)
      .createGroupDifferences(all, workspace.uploadInts(subjects.map(({ length }) => length)), subjects.length);
  };
  return withWorkspace((workspace) => {
    const values = workspace.doubles(2);
    const pointwise = workspace.read(workspace.load(GROUPS).observeGroups(create(workspace), values), columns);
    const [total, greatest] = workspace.read(values, 2);
    const permutations: Simulation = { width: 2, simulations, create, fewestTogether: 500 };
    return { total, greatest, pointwise, permutations };
  });
}

export function assessByHahn(
  outline: Survey,
  observed: Float64Array,
  { summary, simulations, level, correction, rmax }: Resolved & Survey["settled"],
): Assessment<GroupDetails> {
  const {
    samples,
    pieces,
    radii,
    width,
    data: { unit },
  } = outline;
  const all = valuesOf(radii);
  const curves = samples.map((): Float64Array | undefined => undefined);
  pieces.forEach(({ sample }, place) => (curves[sample] = observed.subarray(place * width, (place + 1) * width)));
  const subjects = subjectsOf(outline, curves);
  const undefinedAt = all.findIndex((_, k) => subjects.flat().some(({ values }) => !Number.isFinite(values[k])));
  const r = all.slice(0, undefinedAt < 0 ? undefined : undefinedAt);
  if (r.length === 0) throw neverDefined(summary, correction, all[0]);
  const { total, greatest, pointwise, permutations } = differencesOf(subjects, r.length, simulations);
  const labels = subjects.flat().map(({ group }) => group);
  const arrangements = arrangementsOf([labels], false);
  const meanStep = rmax / all.length;
  return {
    nulls: [permutations],
    pValue: ([table]) => monteCarloP(table, 0, total, "greater"),
    explain([table], { pValue, reject }) {
      const upper = r.map(() => 0).fill(greatestAccepted(extremenessOf(greatest, table, 1), level));
      const differences = reject
        ? departuresFrom({ lower: r.map(() => 0), upper }, r, pointwise).map(({ from, to }) => ({ from, to }))
        : [];
      const pooledCurves = subjects.map((own) => pooled(own, r.length));
      return {
        statistic: total * meanStep,
        simulated: table.column(0).map((value) => value * meanStep),
        monteCarloError: monteCarloError(pValue, simulations),
        conclusion: reject ? describe(pooledCurves, differences, r, pointwise, summary, unit) : NO_EVIDENCE,
        r,
        groups: pooledCurves,
        differences,
        leastPValue: 1 / arrangements,
        samples: samples.map(({ name, group, subject, n }, k) => ({
          name,
          group,
          subject,
          n,
          value: curves[k] ? Array.from(curves[k].subarray(0, r.length)) : null,
        })),
        warnings: [
          ...(r.length < all.length ? [rangeCutWarning(summary, correction, all[r.length])] : []),
          ...fewSubjectsWarnings(labels.length, arrangements, level),
        ],
      };
    },
  };
}
