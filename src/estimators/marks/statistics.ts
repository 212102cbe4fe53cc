// Summary functions of marked points. Each reads a coded pattern's one column.
import { GROUPS, TYPES, Correction as CORRECTION_CODES, MarkWeight, type PairListHandle } from "../../core/kernels.js";
import { OptionError } from "../../core/options.js";
import { grouped } from "../../core/words.js";
import type { Workspace } from "../../core/workspace.js";
import { uploadWindow } from "../../geometry/upload.js";
import { isSolid, keyOn, resolutionOf, shortSideOf, type Window } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";
import { createNeighbours, gStatistic } from "../summary/nearest.js";
import {
  createRadii,
  kStatistic,
  overlapFor,
  reachOf,
  secondsToSearchPairs,
  type Correction,
  type Radii,
} from "../summary/statistics.js";

/** What a function of pairs is measured on. */
export interface PairSetting {
  readonly window: Window;
  readonly n: number;
  readonly correction: Correction;
  /** Set if only the marks change between patterns, so that the pairs are found and weighted once. */
  readonly keepsPairs: boolean;
}

/** Against the plain K's time: finding the pairs in both directions, and going through kept ones. */
const COST = { found: 3, kept: 0.3 };

function ofPairs(name: string, { window, n, correction, keepsPairs }: PairSetting, radii: Radii, isByRings: boolean) {
  const plain = kStatistic(window, n, radii, correction);
  const positions = correction === "periodic" ? (isSolid(window) ? 8 : 4) * n : n;
  if (positions > 2 ** Math.clz32(plain.width)) {
    const problem = `needs ${grouped(plain.width)} distances, too many for ${grouped(n)} marked points. Use fewer, a shorter range or a wider bandwidth.`;
    throw new OptionError(["summary"], problem, "too-much-work");
  }
  return {
    ...plain,
    key: `${name} ${isByRings} ${keepsPairs} of ${plain.key}`,
    seconds: secondsToSearchPairs(window, n, reachOf(radii), correction) * (keepsPairs ? COST.kept : COST.found),
    createList: (workspace: Workspace): PairListHandle =>
      workspace
        .load(TYPES)
        .createPairList(
          overlapFor(workspace, window, reachOf(radii), correction),
          createRadii(workspace, window, radii),
          CORRECTION_CODES[correction],
          isByRings,
          keepsPairs,
        ),
  };
}

/** Two types' codes. The second may be "any", or both may. */
export type TypePair = readonly [from: number, to: number | "any"] | readonly ["any", "any"];

export function crossKStatistic(
  setting: PairSetting,
  radii: Radii,
  isByRings: boolean,
  types: number,
  pairs: readonly TypePair[],
  isSymmetric = false,
): Statistic {
  const { createList, width, ...shape } = ofPairs(
    `cross ${types} ${pairs.join(" ")} ${isSymmetric}`,
    setting,
    radii,
    isByRings,
  );
  return {
    ...shape,
    width: width * pairs.length,
    create(workspace) {
      const kernels = workspace.load(TYPES);
      const codes = workspace.uploadInts(pairs.flat().map((code) => (code === "any" ? kernels.ANY_TYPE.value : code)));
      return kernels.createCrossK(createList(workspace), types, codes, pairs.length, isSymmetric);
    },
  };
}

/** Each type with itself and each later one. */
export function pairsAmong(types: number): (readonly [from: number, to: number])[] {
  const codes = [...Array(types).keys()];
  return codes.flatMap((a) => codes.slice(a).map((b) => [a, b] as const));
}

/**
 * The curves of `pairsAmong`, as the mean of both directions, and then that of all the points. A type that is absent
 * gives a curve with no meaning.
 */
export function allPairsStatistic(setting: PairSetting, radii: Radii, isByRings: boolean, types: number): Statistic {
  const { window, n, correction } = setting;
  if (
    isSolid(window) ||
    correction !== "isotropic" ||
    window.kind !== "rectangle" ||
    2 * reachOf(radii) > shortSideOf(window)
  ) {
    return crossKStatistic(setting, radii, isByRings, types, [...pairsAmong(types), ["any", "any"]], true);
  }
  const plain = kStatistic(window, n, radii, correction);
  return {
    ...plain,
    key: `all pairs of ${types} of ${plain.key}`,
    width: plain.width * ((types * (types + 1)) / 2 + 1),
    create: (workspace) =>
      workspace
        .load(GROUPS)
        .createAllPairs(uploadWindow(workspace, window), createRadii(workspace, window, radii), types),
  };
}

export function markKStatistic(
  setting: PairSetting,
  radii: Radii,
  isByRings: boolean,
  weight: keyof typeof MarkWeight,
): Statistic {
  const { createList, ...shape } = ofPairs(weight, setting, radii, isByRings);
  return {
    ...shape,
    create: (workspace) => workspace.load(TYPES).createMarkK(createList(workspace), MarkWeight[weight]),
  };
}

/** `fallback` is its value where there are no pairs. */
export function ratioStatistic(marked: Statistic, plain: Statistic, fallback: number): Statistic {
  return {
    ...marked,
    key: `${marked.key} over ${plain.key} or ${fallback}`,
    create: (workspace) =>
      workspace.load(TYPES).createMarkRatio(marked.create(workspace), plain.create(workspace), fallback),
  };
}

export function ofType(inner: Statistic, type: number | "any"): Statistic {
  if (type === "any") return inner;
  return {
    ...inner,
    key: `${inner.key} of type ${type}`,
    create: (workspace) => workspace.load(TYPES).createOfType(inner.create(workspace), type),
  };
}

/** From type 0 to another, or to any. */
export function crossGStatistic(
  window: Window,
  n: number,
  radii: Radii,
  correction: Correction,
  to: number | "any",
): Statistic {
  const plain = gStatistic(window, n, radii, correction);
  if (to === 0) return ofType(plain, 0);
  const margin = correction === "periodic" ? reachOf(radii) + resolutionOf(window) : 0;
  return {
    ...plain,
    key: keyOn(window, `cross to ${to} of ${plain.key}`),
    create: (workspace) =>
      workspace
        .load(TYPES)
        .createCrossG(
          createNeighbours(workspace, window, margin),
          createRadii(workspace, window, radii),
          CORRECTION_CODES[correction],
          to === "any" ? workspace.kernels.ANY_TYPE.value : to,
        ),
  };
}
