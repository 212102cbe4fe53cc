// A paragraph for a paper's methods section, which says what was run and cites its sources.
import type { GroupedResult } from "../../analyses/across-samples.js";
import type { FittedModel } from "../../analyses/fit.js";
import type { IntensityEstimate } from "../../analyses/intensity.js";
import { VERSION } from "../../core/version.js";
import { counted, figure, lengthText, listed, percent, quoted } from "../../core/words.js";
import type { DeviationName } from "../../engine/ranking/deviations.js";
import type { TestResult } from "../../engine/result.js";
import { questionsIn, type QuestionName } from "../../methods/diagnosis/questions.js";
import { byShape, hasShape, type ShapeHandlers, type Shapes } from "../../methods/shapes.js";
import { isNullName, type NullName } from "../../nulls/table.js";
import { isWeighted } from "../cohorts/comparisons.js";
import { sentencesOfWeighted } from "../cohorts/methods.js";
import type { PairsResult } from "./pairs.js";
import { isByScore, scoreTestNamed } from "./covariate.js";
import { cite, type Work } from "./references.js";
import { DEVIATION_WORDS, functionTitle, hasNullModel, nullPatterns, summaryOf } from "./sections.js";

type Options = Record<string, unknown>;

/** Each test by name alone, with its sources. */
const TESTS: Record<string, [name: string, ...works: Work[]]> = {
  diagnose: ["a diagnosis that combines several tests", "ripley", "ho", "chiu", "saadatjouy"],
  stationarity: ["the discrepancy test of stationarity", "chiu"],
  uniformity: ["the discrepancy test of uniformity", "ho"],
  summary: ["a summary function's envelope test", "ripley", "myllymaki"],
  "inter-event": ["the inter-event distance test", "collins"],
  "clark-evans": ["the mean nearest-neighbour distance", "clark"],
  hopkins: ["the Hopkins–Skellam statistic", "hopkins"],
  quadrat: ["a quadrat test", "kraamwinkel"],
  zonal: ["the zonal test by local periodograms", "saadatjouy"],
  compare: ["the ratio of two patterns' local periodograms", "saadatjouy"],
  colocation: ["cross-K for every pair of types", "ripley", "myllymaki"],
  association: ["cross-K for every pair of types", "ripley", "myllymaki"],
  "relative-risk": ["the kernel estimate of relative risk", "kelsall"],
  covariate: ["a test of dependence on a covariate"],
  groups: ["a weighted permutation test of groups", "paule", "freedman"],
  combined: ["a combination of tests by their smallest p-value", "westfall"],
  "monte-carlo": ["a statistic of our own"],
};

export const HAHN = `a studentised permutation test ${cite("hahn")}`;

const NULL_SOURCES: Partial<Record<NullName, Work>> = { shift: "mrkvicka" };

const DEVIATION_SOURCES: Record<DeviationName, Work[]> = {
  rank: ["myllymaki"],
  max: ["diggle2013"],
  integral: ["diggle2013"],
  studentised: ["myllymaki2015", "myllymaki"],
  "directional-quantile": ["myllymaki2015", "myllymaki"],
  crps: ["heinrich", "fend"],
};

export function named(test: string): string {
  const [name, ...works] = Object.hasOwn(TESTS, test) ? TESTS[test] : [`our own statistic ${test}`];
  return works.length > 0 ? `${name} ${cite(...works)}` : name;
}

const MODELS: Partial<Record<string, string>> = {
  thomas: "Thomas",
  poisson: "Poisson",
  "matern-cluster": "Matérn cluster",
  "matern-i": "Matérn I",
  "matern-ii": "Matérn II",
  "log-gaussian-cox": "log-Gaussian Cox",
};

const modelName = (model: string): string => MODELS[model] ?? model;

function functionNamed(result: TestResult, longest: number): string {
  const { correction, intensity } = result.options as unknown as Options;
  const summary = summaryOf(result) ?? "";
  const title = hasShape(result, "cohort")
    ? `Cross-type ${summary === "pcf" ? "pair correlation" : summary}`
    : functionTitle(summary, result.options);
  const source = intensity !== undefined ? "baddeley2000" : /^[KL]$/.test(summary) ? "ripley" : "diggle2013";
  const name = title.startsWith("Ripley")
    ? title
    : `the ${title.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase())}`;
  return `${name} ${cite(source)} up to ${lengthText(longest, result.unit, 3)}, with ${correction === "none" ? "no" : `the ${correction}`} edge correction`;
}

const withScheme = (result: TestResult): string => {
  const { scheme, alternative } = result.options as unknown as Options;
  const traits = [
    scheme && `the ${scheme} scheme`,
    (alternative === "less" || alternative === "greater") && "one tail",
  ];
  return `${named(result.test)}${traits.some(Boolean) ? ` with ${listed(traits.filter(Boolean) as string[])}` : ""}`;
};

function ofAllPairs({ test, options, unit }: PairsResult): string {
  return `${named(test)} up to ${lengthText(Number(options.rmax), unit, 3)}, with the ${options.correction} edge correction and p-values adjusted across pairs ${cite("westfall")}`;
}

/** What follows "We used". */
const PROCEDURES: ShapeHandlers<[], string> = {
  answers: () => named("diagnose"),
  parts({ parts }) {
    const each = parts.map(({ test, result }) =>
      result ? byShape(PROCEDURES, result) : `a score from ${named(test)}`,
    );
    return `${named("combined")}, with all run on the same simulations: ${[...new Set(each)].join("; ")}`;
  },
  number: withScheme,
  distributions: withScheme,
  curve(result) {
    const subject = summaryOf(result) ? functionNamed(result, result.curve.r.at(-1)!) : named(result.test);
    const { deviation } = result.options;
    const lead = deviation === "rank" ? "in a" : "by its";
    return `${subject}, ${lead} ${DEVIATION_WORDS[deviation][0]} ${cite(...DEVIATION_SOURCES[deviation])}`;
  },
  components: (result) =>
    `${withScheme(result)} and a variance estimated from ${result.options.varianceEstimator === "series" ? "a cosine series" : `pairs within ${lengthText(result.bandwidth, result.unit, 3)}`}`,
  cells: ({ options }) =>
    `${named("quadrat")} with the ${options.statistic} statistic on a ${options.grid.join(" × ")} grid`,
  zones: ({ zones, allowance }) =>
    `${named("zonal")} on ${counted(zones.length, "zone")}${allowance ? ", allowing for wide clusters by a fitted model" : ""}`,
  zonePairs: () => named("compare"),
  readings: ofAllPairs,
  matrix: ofAllPairs,
  risk: ({ options, unit }) =>
    `${named("relative-risk")} with a bandwidth of ${lengthText(Number(options.bandwidth), unit, 3)}, in a global envelope ${cite("myllymaki")}`,
  bands(result) {
    const { covariate } = result.options;
    if (isByScore(result)) return scoreTestNamed(result);
    const shifts = `random shifts against a covariate ${cite("mrkvicka")}`;
    return typeof covariate === "string" ? `${named("stationarity")} along the ${covariate} axis` : shifts;
  },
  cohort: () => named("groups"),
  pooled: (result) =>
    `${HAHN} of ${functionNamed(result, result.r.at(-1)!)}, in which ${counted(
      result.groups.reduce((sum, { subjects }) => sum + subjects, 0),
      "subject",
    )} were permuted whole`,
};

const BY_SPECTRUM = "with a variance that allows for clusters, estimated from the spectrum of the residual counts";

function calibrationOf(result: TestResult): string {
  const { nullModel, calibration, simulations } = result.options as TestResult["options"] & Options;
  if (calibration === "asymptotic" || (hasShape(result, "components") && result.calibration === "spectral"))
    return "against the statistic's large-sample distribution";
  if (hasShape(result, "bands") && isByScore(result)) return BY_SPECTRUM;
  const count = counted(result.simulationsUsed ?? simulations, "simulation");
  if (result.fitted)
    return `against a fitted ${modelName(String(result.fitted.model))} model, in two stages of ${count} ${cite("baddeley2017")}`;
  if (nullModel === undefined) return `with ${count}`;
  const source = isNullName(nullModel) && NULL_SOURCES[nullModel];
  const kind = nullPatterns(result).replace(/^pattern|(?<!trend)$/, "$&s");
  const fewer = result.simulatedPoints
    ? ` of ${counted(result.simulatedPoints, "point")}, whose values were rescaled to the data's number by their large-sample laws`
    : "";
  return `against ${count.replace(/ \w+$/, "")} ${kind}${source ? ` ${cite(source)}` : ""}${fewer}`;
}

const QUESTION_WORDS: Record<QuestionName, string> = {
  randomness: "the null model of the whole pattern",
  stationarity: "whether the intensity is constant",
  zonal: "whether the structure is the same everywhere",
  interaction: "for interaction beyond a smooth trend",
};

/** The first part stands for those of its test that only differ in their settings. */
function sentenceOfAnswer(name: QuestionName, parts: readonly TestResult[]): string {
  const subject =
    name === "randomness" && !hasNullModel(parts[0]) ? "complete spatial randomness" : QUESTION_WORDS[name];
  if (parts.length === 1)
    return `We tested ${subject} by ${byShape(PROCEDURES, parts[0])}, ${calibrationOf(parts[0])}.`;
  const tests = [...new Set(parts.map(({ test }) => test))].map((test) => {
    const own = parts.filter((part) => part.test === test);
    const schemes = own.flatMap(({ options }) => ("scheme" in options ? String(options.scheme) : []));
    if (hasShape(own[0], "curve"))
      return `Ripley's L up to ${lengthText(own[0].curve.r.at(-1)!, own[0].unit, 3)} ${cite("ripley", "myllymaki")}`;
    return `${named(test)}${schemes.length > 0 ? ` in its ${listed(schemes)} schemes` : ""}`;
  });
  return `We tested ${subject} by ${listed(tests)}. These were combined by their smallest p-value, ${calibrationOf(parts[0])}.`;
}

function sentencesOfReadings(result: Shapes["readings"]): string[] {
  const { simulations, within } = result.options;
  const where = within === undefined ? "" : ` and within each compartment of ${quoted(within)}`;
  return [
    `We used ${ofAllPairs(result)}, against ${counted(simulations, "random shift")} ${cite("mrkvicka")}.`,
    `Each pair that was found was then tested, without adjustment, against ${counted(result.labellings, "random labelling")} among those two types alone${where}.`,
    "We say that types attract or avoid each other only where both null hypotheses were rejected on the same side, at the distance of the clearest departure from the shifts, and not where each type's own regularity could explain their mixing.",
  ];
}

function sentencesOf(result: TestResult): string[] {
  if (hasShape(result, "readings")) return sentencesOfReadings(result);
  if ((hasShape(result, "cohort") || hasShape(result, "pooled")) && isWeighted(result))
    return sentencesOfWeighted(result, functionNamed(result, result.r.at(-1)!));
  if (!hasShape(result, "answers")) {
    const hypothesis = result.nullHypothesis.replace(/^./, (letter) => letter.toLowerCase());
    return [
      `We used ${byShape(PROCEDURES, result)}, ${calibrationOf(result)}.`,
      `Under the null hypothesis, ${hypothesis}`,
    ];
  }
  const answered = questionsIn(result).filter((name) => result[name].parts.length > 0);
  return [
    ...answered.map((name) => sentenceOfAnswer(name, result[name].parts)),
    ...(answered.some((name) => result[name].simulationsUsed)
      ? [
          `Simulations were stopped early by a variant of sequential Monte Carlo testing ${cite("besag")}, which keeps the p-values valid.`,
        ]
      : []),
  ];
}

function sentencesOfIntervals({ model, intervalMethod, level, simulations }: FittedModel["options"]): string[] {
  const intervals = `The ${percent(1 - level)} intervals`;
  const refits = `${intervals} come from refitting ${counted(simulations, "pattern")} drawn from the fit.`;
  if (intervalMethod !== "spectrum") return [refits];
  const wald = `are Wald's, ${BY_SPECTRUM}.`;
  return model === "poisson"
    ? [`${intervals} ${wald}`]
    : [refits, `Those of the intensity and its coefficients ${wald}`];
}

function sentencesOfFit({ options, curve, unit, intervals }: FittedModel): string[] {
  const method = curve
    ? `by minimum contrast on Ripley's K${curve.fromAbove ? " of x and y alone," : ""} up to ${lengthText(curve.r.at(-1)!, unit, 3)} ${cite("diggle1984")}`
    : options.model === "poisson"
      ? "by maximum likelihood"
      : "from the distance of the closest pair";
  return [
    `We fitted a ${modelName(String(options.model))} model ${method}.`,
    ...(options.covariates.length > 0
      ? [
          `Its log intensity was linear in ${listed(options.covariates)}, fitted by the Poisson likelihood ${cite("waagepetersen")}.`,
        ]
      : []),
    ...(Object.keys(intervals).length > 0 ? sentencesOfIntervals(options) : []),
  ];
}

function sentencesOfSpace(result: TestResult | FittedModel): string[] {
  return result.dimensions === 3 ? ["The points were analysed in three dimensions."] : [];
}

export function methodsOf(subject: TestResult | GroupedResult | FittedModel | IntensityEstimate): string {
  const closing = (seed?: number, level?: number): string =>
    `Computations were made with ppstat ${VERSION}${seed === undefined ? "" : `, with seed ${seed}`}${level === undefined ? "" : ` and a significance level of ${figure(level)}`}.`;
  if ("atPoints" in subject)
    return `We estimated the intensity with an edge-corrected Gaussian kernel ${cite("diggle1985")} of bandwidth ${lengthText(subject.bandwidth, subject.unit, 3)}. ${closing()}`;
  if ("parameters" in subject)
    return [...sentencesOfSpace(subject), ...sentencesOfFit(subject), closing(subject.options.seed)].join(" ");
  if ("test" in subject)
    return [
      ...sentencesOfSpace(subject),
      ...sentencesOf(subject),
      closing(subject.options.seed, subject.options.level),
    ].join(" ");
  const results = subject.groups.flatMap(({ result }) => result ?? []);
  const [first] = results;
  return [
    `We tested each of ${counted(results.length, "sample")} apart, and adjusted the p-values across them ${cite("holm")}. Automatic settings below are those of the first sample.`,
    ...sentencesOfSpace(first),
    ...sentencesOf(first),
    closing(first.options.seed, first.options.level),
  ].join(" ");
}
