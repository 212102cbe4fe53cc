// What is measured of each sample: all of it at once, or tile by tile where the groups' windows differ in size.
import { least, min, sum } from "d3-array";
import type { Warning } from "../../core/errors.js";
import { counted, figure, quoted } from "../../core/words.js";
import { tilesOf } from "../../geometry/tiles.js";
import { depthOf } from "../../geometry/window.js";
import { MOST_TABLE_VALUES } from "../../inference/monte-carlo.js";
import { takeCensus, type Piece } from "./census.js";
import type { Resolved } from "./options.js";
import { areaOf, compactAreaOf, gapIn, type Cohort, type Gap } from "./window-sizes.js";

export interface Pieces {
  /** Those with enough points. */
  readonly pieces: readonly Piece[];
  /** Set if any sample was cut. */
  readonly tileArea?: number;
  readonly warnings: readonly Warning[];
}

/** Groups whose windows' sizes differ by less than this factor are compared as they are. */
const ALIKE = 1.25;
/** Tiles are of the smallest group's size, or the first of these shares of it that leaves a factor of at most `MATCHED`. */
const SHRINKINGS = [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.45, 0.4, 0.35, 0.3];
const MATCHED = 1.125;
const POINTS_PER_TILE = 10;
/** Tiles multiply the curves that are held, so they get only a part of the room that samples do. */
const [MOST_TILES, MOST_VALUES] = [20_000, MOST_TABLE_VALUES / 4];

const tileCountOf = (sample: Piece, tileArea: number): number => Math.max(1, Math.round(areaOf(sample) / tileArea));

const factorLeftBy = (cohort: Cohort, tileArea: number): number =>
  gapIn(cohort, (sample) => areaOf(sample) / tileCountOf(sample, tileArea)).factor;

/** The least area that holds some points of the sparsest group, and twice the longest distance that was asked for. */
function usefulArea(cohort: Cohort, { r, rmax }: Resolved): number {
  const densities = cohort.map(
    ([, subjects]) => sum(subjects.flat(), ({ pattern }) => pattern.n) / sum(subjects.flat(), areaOf),
  );
  const reach = r?.at(-1) ?? (rmax === "auto" ? 0 : rmax);
  return Math.max(POINTS_PER_TILE / min(densities)!, 4 * reach * reach);
}

function cut(samples: readonly Piece[], tileArea: number, options: Resolved): Piece[] {
  const kept = samples.filter(({ census }) => census.isMeasured);
  const tiles = kept.flatMap((piece) => {
    const count = tileCountOf(piece, tileArea);
    return (count > 1 ? tilesOf(piece.pattern, count) : [piece.pattern]).map((pattern) => ({ ...piece, pattern }));
  });
  // The samples that are left out come last, since they may hold a type that has a code.
  const patterns = [...tiles, ...samples.filter(({ census }) => !census.isMeasured)].map(({ pattern }) => pattern);
  const { samples: counts } = takeCensus(patterns, { ...options, fewestPoints: 1 }, true);
  return tiles.map((tile, k) => ({ ...tile, census: counts[k] }));
}

export function areaText(area: number, unit: string | undefined): string {
  return `${figure(Number(area.toPrecision(2)))}${unit ? ` ${unit}²` : ""}`;
}

function gapSentence(byArea: Gap, byShape: Gap): string {
  const fact =
    byArea.factor >= ALIKE
      ? `The samples of ${quoted(byArea.large)} have about ${figure(byArea.factor, 2)} times the area of those of ${quoted(byArea.small)}`
      : `The samples of ${quoted(byShape.small)} are narrower or more broken up than those of ${quoted(byShape.large)}`;
  return `${fact}, which alone can tell groups apart.`;
}

/** Tiles keep their sample's depth. */
export function depthWarnings(cohort: Cohort): Warning[] {
  if (cohort.length < 2) return [];
  const { small, large, factor } = gapIn(cohort, ({ pattern }) => depthOf(pattern.window) || 1);
  const message =
    `The samples of ${quoted(large)} are about ${figure(factor, 2)} times as deep as those of ${quoted(small)}. ` +
    "That alone can tell groups apart if points are lost near the faces, or clusters are flat or long. Cut all to one depth.";
  return factor < ALIKE ? [] : [{ code: "unequal-windows", message }];
}

/** Each piece will give `width` values. */
export function piecesOf(samples: readonly Piece[], cohort: Cohort, width: number, options: Resolved): Pieces {
  const measured = (all: readonly Piece[]): Piece[] => all.filter(({ census }) => census.isMeasured);
  if (cohort.length < 2) return { pieces: measured(samples), warnings: [] };
  const [byArea, byShape] = [gapIn(cohort, areaOf), gapIn(cohort, ({ pattern }) => compactAreaOf(pattern.window))];
  if (Math.max(byArea.factor, byShape.factor) < ALIKE) return { pieces: measured(samples), warnings: [] };
  const warningsWith = (...more: string[]): Warning[] => [
    { code: "unequal-windows", message: [gapSentence(byArea, byShape), ...more].join(" ") },
  ];
  const hindrance = options.method === "hahn" ? 'method "hahn"' : options.tiles === "none" && 'tiles "none"';
  if (hindrance)
    return { pieces: measured(samples), warnings: warningsWith(`Leave out ${hindrance}, so that they are cut alike.`) };

  const areaThatFits = sum(samples, areaOf) / Math.min(MOST_TILES, MOST_VALUES / width);
  const smallest = Math.max(areaThatFits, Math.min(byArea.leastSize, usefulArea(cohort, options)));
  const areas = SHRINKINGS.map((share) => Math.max(smallest, share * byShape.leastSize));
  const tileArea = least(areas, (area) => Math.max(MATCHED, factorLeftBy(cohort, area)))!;
  const remedy =
    smallest === areaThatFits
      ? "More tiles would not fit: use fewer steps, or a part of each large sample."
      : "Smaller tiles would be too small for the points or the distances: use shorter distances, or samples that are alike.";
  if (measured(samples).every((sample) => tileCountOf(sample, tileArea) === 1))
    return {
      pieces: measured(samples),
      warnings: warningsWith("They were left whole, so a difference may be false.", remedy),
    };

  const tiles = cut(samples, tileArea, options);
  const left = factorLeftBy(cohort, tileArea);
  const warnings = warningsWith(
    `So samples were cut into tiles with an area of about ${areaText(tileArea, samples[0].pattern.window.unit)}, making ${counted(tiles.length, "piece")} in all. Curves and effects are those within a tile.`,
    ...(left < ALIKE
      ? []
      : [`These still differ by a factor of ${figure(left, 2)}, so a difference may be false.`, remedy]),
  );
  return { pieces: measured(tiles), tileArea, warnings };
}
