// How far the groups' windows differ in size. A summary function's bias depends on that size, since a small window holds
// few clusters and none of the wider trends.
import { greatest, group, least, mean, quantile, rollups, sum } from "d3-array";
import { signedArea } from "../../geometry/polygon.js";
import { boxOf, heightOf, widthOf, type Window } from "../../geometry/window.js";
import { FEWEST_TO_TRUST_WINDOW, type Piece } from "./census.js";

/** Each group's name, and its subjects' samples. */
export type Cohort = readonly (readonly [name: string, subjects: readonly (readonly Piece[])[]])[];

export const areaOf = ({ pattern }: Piece): number => pattern.window.area;

/** The mean of its islands' areas, by area. A strip counts as a stretch about three times as long as it is wide. */
export function compactAreaOf({ parts, area }: Window): number {
  return sum(parts, (rings) => {
    const [own, box] = [sum(rings, signedArea), boxOf(rings[0])];
    const [width, height] = [widthOf(box), heightOf(box)];
    return (own / area) * own * Math.min(1, (3 * own) / (width * width + height * height));
  });
}

function hasTrustedWindow({ pattern: { n, warnings } }: Piece): boolean {
  return n >= FEWEST_TO_TRUST_WINDOW || !warnings.some(({ code }) => code === "estimated-window");
}

/** `placeOf` gives a sample's group and subject. */
export function cohortOf(
  samples: readonly Piece[],
  placeOf: (sample: number) => { group: string; subject: string },
): Cohort {
  return rollups(
    samples.filter((each) => each.census.isMeasured && hasTrustedWindow(each)),
    (own) => [...group(own, ({ sample }) => placeOf(sample).subject).values()],
    ({ sample }) => placeOf(sample).group,
  );
}

/** The bias goes as 1 over the size, and within a subject a sample counts by its area. */
function typicalSize(subjects: Cohort[number][1], sizeOf: (sample: Piece) => number): number {
  const sizes = subjects.map((own) => sum(own, areaOf) / sum(own, (sample) => areaOf(sample) / sizeOf(sample)));
  // One scrap would otherwise set the size of all.
  const lowerQuartile = quantile(sizes, 0.25)!;
  return 1 / mean(sizes, (size) => 1 / Math.max(size, lowerQuartile))!;
}

/** The groups with the smallest and the largest windows. */
export interface Gap {
  readonly small: string;
  readonly large: string;
  readonly leastSize: number;
  readonly factor: number;
}

export function gapIn(cohort: Cohort, sizeOf: (sample: Piece) => number): Gap {
  const typical = cohort.map(([name, subjects]) => ({ name, size: typicalSize(subjects, sizeOf) }));
  const [small, large] = [least(typical, ({ size }) => size)!, greatest(typical, ({ size }) => size)!];
  return { small: small.name, large: large.name, leastSize: small.size, factor: large.size / small.size };
}
