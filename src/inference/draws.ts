// The patterns that a null hypothesis gives for particular data.
import { keyOfObject } from "../core/cache.js";
import { PpstatError, type Warning } from "../core/errors.js";
import type { ProcessHandle } from "../core/kernels.js";
import { Workspace } from "../core/workspace.js";
import { checkPointCount } from "../geometry/coordinates.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Steps } from "../geometry/recording.js";
import { NullTable } from "./null-table.js";
import type { Statistic } from "./statistic.js";

/** The pattern under test. It is a function because a study copies its patterns out of the module only on demand. */
export type Data = () => Pattern;

export interface Draws {
  /** Equal for recipes that make the same patterns from the same streams. It names the window. */
  readonly key: string;
  /** The number of points in a typical pattern. */
  readonly n: number;
  /** Set if they depend on more of the data than its size, so that no other data can share them. */
  readonly isFromData?: boolean | undefined;
  /** Set if only the marks change, so that it pays to draw many at a time. */
  readonly keepsLocations?: boolean;
  /** Set if `create` costs as much as a few draws, so that a thread should take at least this many. */
  readonly fewestTogether?: number | undefined;
  /** Set if the way that the data were recorded was looked into. */
  readonly recording?: RecordingNotes | undefined;
  /** Set if a statistic's simulated values cannot be ranked with the data's as they stand. */
  readonly adjustment?: Adjustment | undefined;
  create(workspace: Workspace): ProcessHandle;
}

export interface Adjustment {
  /** What else to measure on each pattern. Its values follow the test's own in the table. */
  readonly statistic: Statistic;
  /** Gives a table of the test's own values alone. */
  apply(table: NullTable, observed: Float64Array): NullTable;
  /** Why a rejection may be the adjustment's doing. `isRejectedBy` tests the data against a table that is adjusted otherwise. */
  doubts(table: NullTable, observed: Float64Array, isRejectedBy: (adjusted: NullTable) => boolean): Warning[];
}

export interface RecordingNotes {
  /** Set if the draws are rounded to these steps. */
  readonly steps: Steps | undefined;
  /** What the hypothesis must add about slices that were taken from the data. */
  readonly ofSlices?: string | undefined;
  /** The points that repeat an earlier one's location. */
  readonly repeats: number;
  /** The repeated locations, if there are more than rounding explains. */
  readonly strayRepeats: number;
  /** Whether they are taken for slips of recording, so that the draws repeat as many. */
  readonly areSlips: boolean;
  warnings(): readonly Warning[];
}

/** The fields that mark draws as made from these data. */
export function madeFrom(data: Pattern, key: string): Pick<Draws, "key" | "isFromData"> {
  return { key: `${key}, from data ${keyOfObject(data)}`, isFromData: true };
}

/** Takes the count that a kernel returned, which is negative if it gave up. */
export function checkDrawn({ kernels }: Workspace, count: number): number {
  if (count < 0) {
    throw new PpstatError(
      "invalid-model",
      count === kernels.TOO_FEW.value
        ? "The null model almost never gives enough points to test. Check that its intensity is in the window's units, and that it gives any types that the test names."
        : "The model could not place its points. Lower their number, the radius of inhibition or the field's variance.",
    );
  }
  checkPointCount(count);
  return count;
}
