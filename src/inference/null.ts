// A null hypothesis about a pattern. It knows nothing of the statistic that is measured, or of how that is ranked.
import { PpstatError, type Warning } from "../core/errors.js";
import type { ProcessHandle } from "../core/kernels.js";
import type { Workspace } from "../core/workspace.js";
import { checkPointCount } from "../geometry/coordinates.js";
import { uploadMarks } from "../geometry/marks.js";
import { uploadPattern, type Pattern } from "../geometry/pattern.js";
import { uploadWindow } from "../geometry/upload.js";
import { keyOn, type Window } from "../geometry/window.js";

/** The pattern under test. It is a function because a study copies its patterns out of the module only on demand. */
export type Data = () => Pattern;

export interface Null {
  /** Equal for nulls that draw the same patterns from the same data. It names the window. */
  readonly key: string;
  /** As a sentence. */
  readonly hypothesis: string;
  readonly words: NullWords;
  /** The number of points in a typical draw. Automatic settings follow it, so that they treat data and draws alike. */
  readonly n: number;
  /** Roughly how long one draw takes. */
  readonly seconds: number;
  /** Set if its patterns differ from the data only within about this distance. */
  readonly reach?: number;
  given(data: Data): Draws;
}

/** A null's patterns for particular data. */
export interface Draws {
  /** Equal for recipes that make the same patterns from the same streams. */
  readonly key: string;
  /** As in `Null`. */
  readonly n: number;
  /** Set if only the marks change, so that it pays to draw many at a time. */
  readonly keepsLocations?: boolean;
  /** Set if `create` costs as much as a few draws, so that a thread should take at least this many. */
  readonly fewestTogether?: number | undefined;
  /** Set if the way that the data were recorded was looked into. */
  readonly recording?: RecordingNotes | undefined;
  create(workspace: Workspace): ProcessHandle;
}

export interface RecordingNotes {
  /** Set if the draws are rounded to these steps along x and y. */
  readonly steps: readonly [number, number] | undefined;
  /** The repeated locations, if there are more than rounding explains. */
  readonly strayRepeats: number;
  /** Whether the draws repeat as many all the same. */
  readonly isExcused: boolean;
  warnings(): readonly Warning[];
}

/** The phrases from which a test words its conclusion. */
export interface NullWords {
  /** "There is no evidence against …" */
  readonly name: string;
  /** "The distances are not those of …" */
  readonly points: string;
  /** "… closer than … allows" */
  readonly source: string;
  /** "The points are …" */
  trait(adjective: "clustered" | "regular"): string;
  /** In place of "The points". */
  readonly subject?: string;
  /** What the hypothesis asks and what it cannot show. It ends every conclusion. */
  readonly caveat?: string;
}

export function noEvidenceAgainst({ name }: NullWords): string {
  return `There is no evidence against ${name}, which is not proof of it.`;
}

export const RANDOM_WORDS: NullWords = {
  name: "complete randomness",
  points: "random points",
  source: "chance",
  trait: (adjective) => adjective,
};

/** Independent uniform points, as many as the data have. */
export function completeRandomness(window: Window, n: number): Null {
  const draws: Draws = {
    key: keyOn(window, `${n} uniform points`),
    n,
    create: (workspace) => workspace.kernels.createBinomial(uploadWindow(workspace, window), n),
  };
  return {
    key: draws.key,
    hypothesis: "The points are independent and uniformly distributed over the window.",
    words: RANDOM_WORDS,
    n,
    seconds: 0,
    given: () => draws,
  };
}

const numbers = new WeakMap<object, number>();
let objectsSeen = 0;

/** A number that stands for one object in keys. */
export function keyOfObject(object: object): number {
  if (!numbers.has(object)) numbers.set(object, ++objectsSeen);
  return numbers.get(object)!;
}

/** For draws that are made from the data. */
export function keyOfDraws(key: string, data: Data | Pattern): string {
  return `${key}, from data ${keyOfObject(data)}`;
}

/** The same locations, with the data's marks dealt to them at random. */
export function withMarksOf(data: Pattern, draws: Draws): Draws {
  const { marks } = data;
  if (!marks || draws.keepsLocations) return draws;
  return {
    ...draws,
    key: keyOfDraws(`${draws.key}, with marks`, data),
    create(workspace) {
      const points = uploadPattern(workspace, data);
      uploadMarks(workspace, points, marks);
      return workspace.kernels.createDealtColumns(draws.create(workspace), points);
    },
  };
}

/** Takes the count that a kernel returned, which is negative if it gave up. */
export function checkDrawn({ kernels }: Workspace, count: number): number {
  if (count < 0) {
    throw new PpstatError(
      "invalid-model",
      count === kernels.TOO_FEW.value
        ? "The null model almost never gives enough points to test. Check that its intensity is in the window's units."
        : "The model could not place its points. Lower their number, the radius of inhibition or the field's variance.",
    );
  }
  checkPointCount(count);
  return count;
}

export function isFromData({ key }: Draws): boolean {
  return key.includes(", from data ");
}
