// Samples, the subjects that they come from, and the groups that those are in.
import { PpstatError, type Warning } from "../../core/errors.js";
import { counted, listed, quoted } from "../../core/words.js";
import type { Sample } from "../../engine/domains.js";
import type { EstimatorOptions } from "../../estimators/summary/estimator.js";
import { selectPoints, type SelectedPoints } from "../../estimators/summary/selection.js";

export interface UsableSample {
  readonly name: string;
  readonly group: string;
  readonly subject: string;
  readonly n: number;
  readonly weight: number;
  /** Undefined if it has too few points. It is made anew when asked for, so that memory does not grow with the samples. */
  readonly select: (() => SelectedPoints) | undefined;
}

/** One message for warnings that many samples share, and else the sample's name before each. */
export function warningsOfSamples(samples: readonly { name: string; warnings: readonly Warning[] }[]): Warning[] {
  const all = samples.flatMap(({ name, warnings }) => warnings.map((warning) => ({ name, ...warning })));
  const counts = new Map<string, number>();
  for (const { message } of all) counts.set(message, (counts.get(message) ?? 0) + 1);
  const own = all.filter(({ message }) => counts.get(message) !== samples.length);
  return all.flatMap((warning): Warning[] => {
    const { name, code, message } = warning;
    if (counts.get(message) === samples.length) return name === samples[0].name ? [{ code, message }] : [];
    const alike = own.filter((other) => other.code === code);
    if (alike.length <= MOST_ALIKE) return [{ code, message: `${JSON.stringify(name)}: ${message}` }];
    return warning === alike[0]
      ? [
          {
            code,
            message: `${JSON.stringify(name)}: ${message} There are ${alike.length - 1} more such warnings about other samples.`,
          },
        ]
      : [];
  });
}

const MOST_ALIKE = 5;

export function usableSamples(
  given: readonly Sample[],
  options: EstimatorOptions & { fewestPoints: number },
): { samples: UsableSample[]; reach: number; unit: string | undefined; warnings: Warning[] } {
  const failures: PpstatError[] = [];
  const found = given.map(({ pattern, group, subject, name }, index) => {
    const about = {
      name: name ?? String(index + 1),
      group: String(group),
      subject: subject === undefined ? `sample ${index + 1}` : String(subject),
      n: pattern.n,
    };
    try {
      const { fewest, weight, reach, warnings } = selectPoints(pattern, options);
      const select = fewest < options.fewestPoints ? undefined : () => selectPoints(pattern, options);
      return { ...about, weight, reach, select, warnings: [...pattern.warnings, ...warnings] };
    } catch (error) {
      if (!(error instanceof PpstatError && error.code === "too-few-points")) throw error;
      failures.push(error);
      return { ...about, weight: 0, reach: 0, select: undefined, warnings: [] };
    }
  });
  if (failures.length > 0 && failures.length === given.length) throw failures[0];
  const units = [...new Set(given.flatMap(({ pattern }) => pattern.window.unit ?? []))];
  if (units.length > 1)
    throw new PpstatError(
      "invalid-points",
      `The samples are in ${listed(units.map(quoted))}. Convert them to one unit.`,
    );
  const [used, skipped] = [found.filter(({ select }) => select), found.filter(({ select }) => !select)];
  const names = listed([
    ...skipped.slice(0, 8).map(({ name }) => quoted(name)),
    ...(skipped.length > 8 ? ["others"] : []),
  ]);
  const message = `${counted(skipped.length, "sample has", "samples have")} fewer than ${counted(options.fewestPoints, "point")} to use and ${skipped.length === 1 ? "was" : "were"} left out: ${names}.`;
  return {
    unit: units[0],
    samples: found,
    reach: used.reduce((least, { reach }) => Math.min(least, reach), Infinity),
    warnings: [
      ...warningsOfSamples(used),
      ...(skipped.length > 0 ? [{ code: "skipped-samples" as const, message }] : []),
    ],
  };
}

export interface SubjectCurve {
  readonly group: string;
  readonly values: Float64Array;
  samples: number;
  weight: number;
}

/** For each group, its subjects' curves: the mean of their samples', weighted by their points. */
export function subjectsOf(
  samples: readonly UsableSample[],
  curves: readonly (Float64Array | undefined)[],
): SubjectCurve[][] {
  const subjects = new Map<string, SubjectCurve>();
  samples.forEach(({ group, subject, weight }, index) => {
    const curve = curves[index];
    if (!curve) return;
    const own = subjects.get(subject) ?? { group, values: new Float64Array(curve.length), samples: 0, weight: 0 };
    if (own.group !== group) {
      throw new PpstatError(
        "invalid-points",
        `Subject ${quoted(subject)} is in both ${quoted(own.group)} and ${quoted(group)}. If those are two subjects, name them apart; this test is not for paired samples.`,
      );
    }
    subjects.set(subject, Object.assign(own, { samples: own.samples + 1, weight: own.weight + weight }));
    curve.forEach((value, k) => (own.values[k] += ((value - own.values[k]) * weight) / own.weight));
  });
  const names = [...new Set(samples.map(({ group }) => group))];
  const groups = names.map((name) => [...subjects.values()].filter(({ group }) => group === name));
  const small = groups.findIndex(({ length }) => length < 2);
  if (names.length >= 2 && small < 0) return groups;
  const problem =
    names.length < 2
      ? `there ${names.length === 1 ? `is only ${quoted(names[0])}` : "are none"}`
      : `${quoted(names[small])} has ${groups[small].length} with enough points`;
  throw new PpstatError(
    "too-few-points",
    `The test needs two groups of at least two subjects each, and ${problem}. Check the groups, or lower fewestPoints.`,
  );
}

export interface PooledCurve {
  group: string;
  subjects: number;
  samples: number;
  mean: number[];
  lower: number[];
  upper: number[];
}

/** Student's 97.5% point: from tables for few degrees of freedom, and by its series beyond, to about 0.1%. */
function studentQuantile(freedom: number): number {
  return [12.706, 4.303, 3.182, 2.776][freedom - 1] ?? 1.96 + (2.3724 + (2.8226 + 2.556 / freedom) / freedom) / freedom;
}

export function pooled(subjects: readonly SubjectCurve[], columns: number): PooledCurve {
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
