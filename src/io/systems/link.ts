// Between a pattern's coordinates and those of a file that is read for it.
import type { Warning } from "../../core/errors.js";
import type { Position } from "../../geometry/window.js";
import { passageBetween, passageWarnings, strictly } from "./between.js";
import { identity, type Transform } from "./plane.js";
import { systemNamed, type System } from "./systems.js";

export interface Link {
  /** Undefined if both are in one system. */
  readonly ways:
    | {
        /** A place beyond the reach of the file's projection becomes NaN. */
        readonly toFile: Transform;
        readonly toPattern: Transform;
        /** A whole turn in the file's x, if that is a longitude. */
        readonly turn: number | undefined;
      }
    | undefined;
  readonly warnings: readonly Warning[];
}

function along(route: readonly System[], start: Position): Transform | undefined {
  const legs: Transform[] = [];
  const transform: Transform = (position) => legs.reduce((place, leg) => leg(place), position);
  for (let k = 1; k < route.length; k++) {
    const leg = passageBetween(route[k - 1], route[k], transform(start)).transform;
    if (leg) legs.push(leg);
  }
  return legs.length > 0 ? transform : undefined;
}

/**
 * Points that were put on a local plane go back by way of their file's system. A shift of datum that took them there is
 * then undone exactly, and only what lies between the two files is in doubt.
 */
export function linkOf(source: { crs: string; fileCrs?: string | undefined }, crs: string, centre: Position): Link {
  const [plane, own, points] = [source.crs, crs, source.fileCrs ?? source.crs].map(systemNamed);
  const written = points.globe ? points : plane;
  const route = [plane, written, own];
  const passage = passageBetween(written, own, along([plane, written], centre)?.(centre) ?? centre);
  const toFile = along(route, centre);
  const warnings = passageWarnings(
    "It",
    own,
    passage.transform ? written : { ...plane, name: "which is a local plane" },
    { ...passage, transform: toFile },
  );
  if (!toFile) return { ways: undefined, warnings };
  const back = along(route.toReversed(), strictly(toFile, plane, own)(centre)) ?? identity;
  const turn = own.isGeographic ? 360 / own.definition!.unit : undefined;
  return { ways: { toFile, toPattern: strictly(back, own, plane), turn }, warnings };
}
