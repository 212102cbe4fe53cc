// How many points each sample has for the curves that are compared.
import { PpstatError, type Warning } from "../../core/errors.js";
import { OptionError } from "../../core/options.js";
import { quoted } from "../../core/words.js";
import { codeAmong, typesOf } from "../../estimators/marks/coded.js";
import { pairsAmong } from "../../estimators/marks/statistics.js";
import { isMarked, markedReach, selectPoints } from "../../estimators/summary/selection.js";
import type { Pattern } from "../../geometry/pattern.js";
import { MOST_TYPES, reachOfPairs } from "../association/type-pairs.js";
import { isBetweenTypes, type Resolved } from "./options.js";

export interface SampleCounts {
  readonly isMeasured: boolean;
  /** The points of each code, if pairs of types are counted. */
  readonly counts: readonly number[];
  /** The fewest points of any kind that its curve rests on, its weight among a subject's samples, and the points looked for. */
  readonly fewest: number;
  readonly weight: number;
  readonly targets: number;
  /** The range that it would have alone. */
  readonly reach: number;
  readonly warnings: readonly Warning[];
}

/** What is measured in one go: a sample, or a tile of one. */
export interface Piece {
  /** Its sample's place. */
  readonly sample: number;
  readonly pattern: Pattern;
  readonly census: SampleCounts;
}

/** The pairs of types that are counted in every sample. */
export interface TypeCurves {
  /** The column. */
  readonly name: string;
  /** Those of all the samples, in order, and the code of each. Types that no pair names share the last code. */
  readonly labels: readonly string[];
  readonly codes: readonly number[];
  readonly pairs: readonly (readonly [from: number, to: number | "any"])[];
}

export interface Census {
  readonly samples: readonly SampleCounts[];
  readonly types: TypeCurves | undefined;
  /** With fewer points than this there is no curve, whatever `fewestPoints` is. */
  readonly fewestPossible: number;
}

const TOO_FEW: SampleCounts = {
  isMeasured: false,
  counts: [],
  fewest: 0,
  weight: 0,
  targets: 0,
  reach: 0,
  warnings: [],
};

/** The tiny window that is guessed for fewer points than this must not set the range of all, or the size of their tiles. */
export const FEWEST_TO_TRUST_WINDOW = 10;

/** For any one summary function. */
function censusOfCurve(patterns: readonly Pattern[], options: Resolved, areTiles: boolean): Census {
  const failures: PpstatError[] = [];
  const fewestPossible = isMarked(options) || options.summary === "F" ? 1 : 2;
  const samples = patterns.map((pattern): SampleCounts => {
    try {
      const { fewest, weight, reach, warnings, family } = selectPoints(pattern, options);
      const isMeasured = fewest >= Math.max(options.fewestPoints, fewestPossible);
      return { isMeasured, counts: [], fewest, weight, targets: family(false).n, reach, warnings };
    } catch (error) {
      // A tile's sample has passed these checks, so the tile can fail them only for the points that it lacks.
      if (!(error instanceof PpstatError && (areTiles || error.code === "too-few-points"))) throw error;
      failures.push(error);
      return TOO_FEW;
    }
  });
  if (failures.length > 0 && failures.length === patterns.length) throw failures[0];
  return { samples, types: undefined, fewestPossible };
}

function allPairs(name: string, labels: readonly string[]): Pick<TypeCurves, "codes" | "pairs"> {
  if (labels.length > MOST_TYPES)
    throw new OptionError(
      ["mark"],
      `${quoted(name)} has ${labels.length} types, and the limit is ${MOST_TYPES}. Merge some.`,
    );
  return { codes: [...labels.keys()], pairs: pairsAmong(labels.length) };
}

function onePair(types: Parameters<typeof codeAmong>[0], { from, to }: Resolved): Pick<TypeCurves, "codes" | "pairs"> {
  const [first, second] = [codeAmong(types, "from", from!), to === undefined ? undefined : codeAmong(types, "to", to)];
  return {
    codes: types.labels.map((_, code) => (code === first ? 0 : code === second ? 1 : 2)),
    pairs: [[0, second === undefined ? "any" : Number(second !== first)]],
  };
}

export function codeCountOf({ codes }: TypeCurves): number {
  return Math.max(3, ...codes.map((code) => code + 1));
}

/** For K, L or pcf between types. A sample that lacks a type still counts for the other pairs. */
function censusOfTypes(patterns: readonly Pattern[], options: Resolved): Census {
  const found = patterns.map((pattern) => typesOf(pattern, options.mark));
  const { name } = found[0];
  const other = found.find((each) => each.name !== name);
  if (other)
    throw new OptionError(
      ["mark"],
      `is needed, since samples have ${quoted(name)} and ${quoted(other.name)}. Name one that all have.`,
    );
  const areNumbers = found.every(({ source }) => source.marks![name] instanceof Float64Array);
  const labels = [...new Set(found.flatMap((each) => each.labels))].sort((a, b) =>
    areNumbers ? Number(a) - Number(b) : a < b ? -1 : 1,
  );
  const isAll = options.from === undefined;
  const types = { name, labels, ...(isAll ? allPairs(name, labels) : onePair({ name, labels, areNumbers }, options)) };
  const codeOf = new Map(labels.map((label, k) => [label, types.codes[k]]));
  const samples = found.map(({ labels: own, counts: ownCounts, source: { window }, warnings }): SampleCounts => {
    const counts = new Array<number>(codeCountOf(types)).fill(0);
    own.forEach((label, k) => (counts[codeOf.get(label)!] += ownCounts[k]));
    const n = counts.reduce((sum, count) => sum + count, 0);
    if (n < 2) return { ...TOO_FEW, counts };
    const [[, to]] = types.pairs;
    const [weight, targets] = isAll ? [n, n] : [counts[0], to === "any" ? n : counts[to]];
    const fewest = Math.min(weight, targets);
    const reach = isAll ? reachOfPairs(window, n) : markedReach(options, { window, n }, targets);
    return { isMeasured: fewest >= options.fewestPoints, counts, fewest, weight, targets, reach, warnings };
  });
  return { samples, types, fewestPossible: isAll ? 2 : 1 };
}

export function takeCensus(patterns: readonly Pattern[], options: Resolved, areTiles = false): Census {
  return isBetweenTypes(options) ? censusOfTypes(patterns, options) : censusOfCurve(patterns, options, areTiles);
}
