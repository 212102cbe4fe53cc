// What is measured of each sample: all of it at once, or tile by tile. A summary function's bias depends on the window's
// size, since a small window holds few clusters and none of the wider trends. Groups must therefore have windows alike in size.
import { greatest, group, least, mean, rollups, sum } from "d3-array";
import type { Warning } from "../../core/errors.js";
import { counted, figure, quoted } from "../../core/words.js";
import { MOST_TABLE_VALUES } from "../../inference/monte-carlo.js";
import type { Pattern } from "../../geometry/pattern.js";
import { tilesOf } from "../../geometry/tiles.js";
import { heightOf, widthOf } from "../../geometry/window.js";
import { FEWEST_TO_TRUST_WINDOW, takeCensus, type SampleCounts } from "./census.js";
import type { GroupDesign } from "./design.js";
import type { Resolved } from "./options.js";

export interface Piece {
  /** Its sample's place. */
  readonly sample: number;
  readonly pattern: Pattern;
  readonly counts: SampleCounts;
}

export interface Pieces {
  /** Those with enough points. */
  readonly pieces: readonly Piece[];
  /** Set if any sample was cut. */
  readonly tileArea?: number;
  readonly warnings: readonly Warning[];
}

/** Groups are compared as they are if their windows' areas differ by less than this factor, and tiles aim for the second. */
const [ALIKE, MATCHED] = [1.25, 1.125];
/** Tiles are of the smallest group's size, or the first of these shares of it at which the groups' match. */
const SHRINKINGS = [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.45, 0.4, 0.35, 0.3];
const MOST_TILES = 20_000;

const areaOf = ({ pattern }: Piece): number => pattern.window.area;

/** Its area, or for a strip that of a stretch about three times as long as it is wide. */
function compactAreaOf({ pattern: { window } }: Piece): number {
  const [width, height] = [widthOf(window), heightOf(window)];
  return window.area * Math.min(1, (3 * window.area) / (width * width + height * height));
}

const tileCountOf = (piece: Piece, tileArea: number): number =>
  piece.counts.isMeasured ? Math.max(1, Math.round(areaOf(piece) / tileArea)) : 1;

/** The groups with the smallest and the largest windows. */
interface Gap {
  readonly small: string;
  readonly large: string;
  readonly least: number;
  readonly factor: number;
}

/** `groups` has each group's subjects' samples. The bias goes as 1 over the size, and within a subject a sample counts by its area. */
function gapIn(groups: readonly [string, Piece[][]][], sizeOf: (piece: Piece) => number): Gap {
  const biasOf = (own: readonly Piece[]): number =>
    sum(own, (piece) => areaOf(piece) / sizeOf(piece)) / sum(own, areaOf);
  const typical = groups.map(([name, subjects]) => ({ name, size: 1 / mean(subjects, biasOf)! }));
  const [small, large] = [least(typical, ({ size }) => size)!, greatest(typical, ({ size }) => size)!];
  return { small: small.name, large: large.name, least: small.size, factor: large.size / small.size };
}

function trustedByGroup(whole: readonly Piece[], { rows, rowOfSample }: GroupDesign): [string, Piece[][]][] {
  return rollups(
    whole.filter(({ counts, pattern }) => counts.isMeasured && pattern.n >= FEWEST_TO_TRUST_WINDOW),
    (own) => [...group(own, ({ sample }) => rowOfSample[sample]).values()],
    ({ sample }) => rows[rowOfSample[sample]].curve,
  );
}

function cut(whole: readonly Piece[], tileArea: number, options: Resolved): Piece[] {
  const tiles = whole.flatMap((piece) => {
    const count = tileCountOf(piece, tileArea);
    const own = count > 1 ? tilesOf(piece.pattern, count) : [piece.pattern];
    return own.map((pattern) => ({ sample: piece.sample, pattern }));
  });
  const patterns = tiles.map(({ pattern }) => pattern);
  const { samples } = takeCensus(patterns, options, true);
  return tiles.map((tile, k) => ({ ...tile, counts: samples[k] }));
}

/** `whole` has every sample, and each piece will give `width` values. */
export function piecesOf(
  whole: readonly Piece[],
  design: GroupDesign | undefined,
  width: number,
  options: Resolved,
): Pieces {
  const measured = (all: readonly Piece[]): Piece[] => all.filter(({ counts }) => counts.isMeasured);
  const groups = design ? trustedByGroup(whole, design) : [];
  const [byArea, byShape] = groups.length > 1 ? [areaOf, compactAreaOf].map((sizeOf) => gapIn(groups, sizeOf)) : [];
  if (!byArea || Math.max(byArea.factor, byShape.factor) < ALIKE) return { pieces: measured(whole), warnings: [] };

  const fact =
    byArea.factor >= ALIKE
      ? `The samples of ${quoted(byArea.large)} have about ${figure(byArea.factor, 2)} times the area of those of ${quoted(byArea.small)}`
      : `The samples of ${quoted(byShape.small)} are narrower than those of ${quoted(byShape.large)}`;
  const warningsWith = (more: string): Warning[] => [
    { code: "unequal-windows", message: `${fact}, which alone can tell groups apart. ${more}` },
  ];
  if (options.tiles === "none")
    return { pieces: measured(whole), warnings: warningsWith('Leave out tiles "none", so that large ones are cut.') };

  const smallestThatFits = sum(whole, areaOf) / Math.min(MOST_TILES, MOST_TABLE_VALUES / (4 * width));
  const factorLeftBy = (area: number): number =>
    gapIn(groups, (piece) => areaOf(piece) / tileCountOf(piece, area)).factor;
  const areas = SHRINKINGS.map((share) => Math.max(smallestThatFits, share * byShape.least));
  const tileArea = least(areas, (area) => Math.max(MATCHED, factorLeftBy(area)))!;
  const tiles = cut(whole, tileArea, options);
  const done = `So samples were cut into tiles with an area of about ${figure(Number(tileArea.toPrecision(2)))}, making ${counted(tiles.length, "piece")} in all.`;
  const left = factorLeftBy(tileArea);
  const undone = ` The groups' pieces still differ by a factor of ${figure(left, 2)}, so a difference may be false. Use fewer steps or a part of each large sample, or leave out the smallest.`;
  return { pieces: measured(tiles), tileArea, warnings: warningsWith(left < ALIKE ? done : done + undone) };
}
