// What a covariate test's outcome means. A direction is named only if the bands show it.
import type { Warning } from "../../core/errors.js";
import { figure } from "../../core/words.js";
import { namedCovariates, nameOfCovariate } from "../../estimators/covariates.js";
import type { CovariateBand, CovariateDetails } from "./details.js";
import { givenNames, hasClasses, type Resolved } from "./options.js";
import { HIGHEST_STEP } from "./step.js";

export interface Response extends CovariateDetails {
  /** Whether only a rise or a fall was tested, and which of them the points lean to. */
  readonly isLinear: boolean;
  readonly isRising: boolean;
  /** Whether the test of any shape rejects. */
  readonly hasOtherShape: boolean;
  /** Whether the tested covariate is little more than ranges of a given one. */
  readonly isCutFromGiven: boolean;
}

export function cutFromWarning(given: string): Warning {
  const message = `The tested covariate is little more than ranges of ${given}. The test can therefore find only a step at their ends, beyond a smooth response to ${given}, and a very steep response may pass for one. Even an empty range may pass for a steep response, so to ask whether the ranges differ at all, leave out ${given}.`;
  return { code: "collinear", message };
}

export const NOTHING_LEFT: Warning = {
  code: "collinear",
  message:
    "The given covariates fix the tested one throughout the window, so their effects cannot be told apart. Leave one out. If it is a range of a given one that is a few cells wide, give finer rasters on one grid.",
};

export const NOT_ITS_DOING = "That need not be its doing.";

export function hypothesisOf(options: Resolved): string {
  const allowance =
    givenNames(options) &&
    `, once ${givenNames(options)} ${namedCovariates(options.given).length > 1 ? "are" : "is"} allowed for`;
  return `The points are unrelated to ${nameOfCovariate(options.covariate)}${allowance}. They may cluster or keep apart.`;
}

/** A band's intensity, or one end of its interval, over the null's. */
type Ratio = (band: CovariateBand, value?: number) => number;

function ratiosIn(bands: readonly CovariateBand[]): Ratio {
  const overall = bands.reduce((sum, { count }) => sum + count, 0) / bands.reduce((sum, { area }) => sum + area, 0);
  return (band, value = band.intensity) => value / (band.expected ?? overall);
}

function extremesOf(bands: readonly CovariateBand[], ratio: Ratio): { peak: CovariateBand; trough: CovariateBand } {
  // By the intervals' near ends, so that a small band does not win by chance. A large one must not win both.
  const [high, low] = [bands.filter((band) => ratio(band) >= 1), bands.filter((band) => ratio(band) < 1)].map((own) =>
    own.length > 0 ? own : bands,
  );
  return {
    peak: high.reduce((a, b) => (ratio(b, b.lower) > ratio(a, a.lower) ? b : a)),
    trough: low.reduce((a, b) => (ratio(b, b.upper) < ratio(a, a.upper) ? b : a)),
  };
}

/** For a test that says only that the intensity varies. */
export function whereDensest(bands: readonly CovariateBand[]): string {
  const { peak, trough } = extremesOf(bands, ratiosIn(bands));
  return `It is highest near ${figure(peak.mean, 3)}, and lowest near ${figure(trough.mean, 3)}.`;
}

/** A turn whose one side is lower than this share of the other is a slope that levels off. */
const LEAST_SIDE = 0.2;

/** Where the response turns, if both its ends lie clearly to one side of that. */
function turnOf(bands: readonly CovariateBand[]): string | undefined {
  const ratio = ratiosIn(bands);
  const { peak, trough } = extremesOf(bands, ratio);
  const ends = [bands[0], bands[bands.length - 1]];
  const isBelow = (low: CovariateBand, high: CovariateBand): boolean => ratio(low, low.upper) < ratio(high, high.lower);
  const hasTwoSides = (middle: CovariateBand): boolean => {
    const sides = ends.map((end) => Math.abs(ratio(end) - ratio(middle)));
    return Math.min(...sides) >= LEAST_SIDE * Math.max(...sides);
  };
  if (ends.every((end) => isBelow(end, peak)) && hasTwoSides(peak))
    return `peaks at middle values, near ${figure(peak.mean, 3)}`;
  if (ends.every((end) => isBelow(trough, end)) && hasTwoSides(trough))
    return `dips at middle values, near ${figure(trough.mean, 3)}`;
  return undefined;
}

/** Below this share of the peak's least value, the end that a slope favours is no longer where the points are densest. */
const CLEAR_FALL = 0.9;

function describeSlope(
  { bands, isRising, meanAtPoints, meanExpected, meanInWindow }: Response,
  name: string,
  cause: string,
): string {
  const ratio = ratiosIn(bands);
  const { peak } = extremesOf(bands, ratio);
  const favoured = isRising ? bands[bands.length - 1] : bands[0];
  const other =
    meanExpected === undefined
      ? `${figure(meanInWindow, 3)} over the window`
      : `would average ${figure(meanExpected, 3)} by those alone`;
  const means = `it averages ${figure(meanAtPoints, 3)} at the points and ${other}`;
  if (ratio(favoured) >= CLEAR_FALL * ratio(peak, peak.lower))
    return `There are more points where ${name} is ${isRising ? "high" : "low"}, by more than ${cause}: ${means}.`;
  return `The intensity varies with ${name}, by more than ${cause}: ${means}. ${whereDensest(bands)}`;
}

function describeClasses({ bands }: Response, name: string, cause: string, hasGiven: boolean): string {
  const ratio = ratiosIn(bands);
  const { peak, trough } = extremesOf(bands, ratio);
  const [high, low] = [peak, trough].map((band) => `class ${band.label} has ${figure(ratio(band), 2)} times`);
  return `The intensity differs between the classes of ${name}, by more than ${cause}: ${high} the ${hasGiven ? "intensity that those alone would give" : "mean intensity"}, and ${low}.`;
}

function describeHeight({ step, bands }: Response, name: string): string {
  // The given covariate's curve takes up each range's total, so ratios to it are all near 1.
  if (!step) return "The effect size and the bands' expected values do not show a step's height.";
  const { label } = bands[bands.length - 1];
  const [ratio, lower, upper] = [step.ratio, step.lower, step.upper].map((each) => figure(each, 2));
  const side = label === undefined ? `${name} is higher` : `the class is ${label}`;
  const [hasLower, hasUpper] = [1 / step.lower, step.upper].map((factor) => Math.round(factor) < HIGHEST_STEP);
  if ((!hasLower || step.lower === 1) && (!hasUpper || step.upper === 1))
    return "The data say nothing of a step's height.";
  const has = (amount: string): string =>
    `At the cutoff, the side where ${side} has ${amount} times the intensity of the other`;
  if (hasLower && hasUpper) return `${has(ratio)}, and the data allow ${lower} to ${upper}.`;
  return `${has(hasLower ? `at least ${lower}` : `at most ${upper}`)}.`;
}

function describeStep(response: Response, name: string, cause: string): string {
  const { bands, isLinear, isRising } = response;
  const [first, second] = bands.map(({ label }) => label);
  const way = isRising ? "up" : "down";
  const step = isLinear
    ? `${way} where ${name} rises`
    : bands.length === 2 && first !== undefined
      ? `${way} from class ${first} to class ${second} of ${name}`
      : `where ${name} changes`;
  return `The intensity steps ${step}, by more than ${cause}. ${describeHeight(response, name)}`;
}

export function describeResponse(reject: boolean, response: Response, options: Resolved): string {
  const { bands, isLinear, hasOtherShape } = response;
  const [name, given] = [nameOfCovariate(options.covariate), givenNames(options)];
  const turn = hasClasses(options) ? undefined : turnOf(bands);
  if (!reject) {
    const beyond = given && ` beyond what ${given} would give`;
    if (isLinear && hasOtherShape && options.alternative === "two-sided")
      return `There is no evidence of a steady rise or fall with ${name}${beyond}, but the intensity ${turn ?? "seems to follow it in another way"}. To test that, use shape: "any" (--shape any).`;
    const way = { "two-sided": "follows", greater: "rises with", less: "falls with" }[options.alternative];
    const height = response.step ? ` ${describeHeight(response, name)}` : "";
    return `There is no evidence that the intensity ${way} ${name}${beyond}, which is not proof that it does not.${height}`;
  }
  const cause = given ? `clustering and ${given} explain` : "clustering explains";
  if (response.isCutFromGiven) return `${describeStep(response, name, cause)} ${NOT_ITS_DOING}`;
  if (hasClasses(options)) return `${describeClasses(response, name, cause, given !== "")} ${NOT_ITS_DOING}`;
  if (turn) return `The intensity varies with ${name}, by more than ${cause}: it ${turn}. ${NOT_ITS_DOING}`;
  if (isLinear) return `${describeSlope(response, name, cause)} ${NOT_ITS_DOING}`;
  return `The intensity varies with ${name}, by more than ${cause}. ${whereDensest(bands)} ${NOT_ITS_DOING}`;
}
