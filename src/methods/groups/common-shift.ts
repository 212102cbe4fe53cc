// Holes raise every pair alike relative to the window, and a common third type moves every other pair relative to the
// points. Where both differ and push one way, they pass both references. A pair must then stand out from the typical one.
import { median } from "d3-array";
import type { GroupDesign } from "./design.js";
import type { Fit } from "./kernels.js";
import { evidenceOf, type TestedContrast, type TestedPair } from "./ranking.js";

const [WINDOW, POINTS, REFERENCES] = [0, 1, 2];
/** Three types have six pairs, and two of them that gather move half of those. */
export const FEWEST_TO_BE_TYPICAL = 7;
/** The median pair's mean t must pass this by both references. By chance it seldom does. */
const EVIDENT = 0.5;

interface Setting {
  readonly design: GroupDesign;
  readonly emphasis: readonly number[];
  readonly fitAt: () => (curve: number, k: number) => Fit;
}

/** Relative to the window, the difference as a share of the two groups' mean, which is near the logarithm of their ratio. */
function shareOf(
  { design, fitAt }: Setting,
  pair: number,
  contrast: number,
  k: number,
): { share: number; error: number } {
  const fit = fitAt()(pair * REFERENCES + WINDOW, k);
  const { value, variance } = fit.difference(contrast);
  const [first] = design.contrasts[contrast] ?? [];
  const mean = first === undefined ? fit.mean(design.groups.length).value : fit.mean(first).value + value / 2;
  return { share: value / mean, error: Math.sqrt(variance) / mean };
}

/** The typical pair's share at each distance, or undefined unless both references show it to move in one direction. */
function commonShift(tested: readonly TestedPair[], contrast: number, setting: Setting): number[] | undefined {
  const members = tested.flatMap(({ pair, contrasts }) =>
    contrasts.filter((each) => each.contrast === contrast).map(({ evidence }) => ({ pair, evidence })),
  );
  if (members.length < FEWEST_TO_BE_TYPICAL) return undefined;
  const [window, points] = [WINDOW, POINTS].map((reference) =>
    median(members, ({ evidence }) => evidence[reference].lean)!,
  );
  if (window * points < 0 || Math.min(Math.abs(window), Math.abs(points)) < EVIDENT) return undefined;
  return setting.emphasis.map((_, k) => {
    const shown = members.filter(({ evidence }) => !Number.isNaN(evidence[WINDOW].scores[k]));
    return median(shown, ({ pair }) => shareOf(setting, pair, contrast, k).share) ?? 0;
  });
}

/** Gives `beyondCommon` to the contrasts in which most pairs move. It takes the pairs of a test with both references. */
export function withCommonShifts(tested: readonly TestedPair[], contrasts: number, setting: Setting): TestedPair[] {
  const shifts = Array.from({ length: contrasts }, (_, contrast) => commonShift(tested, contrast, setting));
  function discounted(pair: number, own: TestedContrast): TestedContrast {
    const shift = shifts[own.contrast];
    if (!shift) return own;
    const scores = own.evidence[WINDOW].scores.map((t, k) => {
      if (!(t * shift[k] > 0)) return t;
      const { share, error } = shareOf(setting, pair, own.contrast, k);
      const beyond = (Math.sign(t) * (share - shift[k])) / error || 0;
      return Math.max(0, Math.min(Math.abs(t), beyond));
    });
    return { ...own, beyondCommon: evidenceOf(scores, setting.emphasis)!.statistic };
  }
  return tested.map(({ pair, contrasts: own }) => ({ pair, contrasts: own.map((each) => discounted(pair, each)) }));
}
