// A null hypothesis about a pattern. It knows nothing of the statistic that is measured, or of how that is ranked.
import type { Warning } from "../core/errors.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Recording, Resolution } from "../geometry/recording.js";
import type { Window } from "../geometry/window.js";
import type { Data, Draws } from "../inference/draws.js";
import type { ModelTypes } from "../models/definition.js";

/** What tests and the engine may ask of a null. They never ask its name. */
export interface NullTraits {
  /** Its points are independent and uniform, so theory for those applies. */
  readonly isUniform?: boolean;
  /** Each of its points stands for one of the data's, so it starts from the data as a test has prepared them. */
  readonly isPointForPoint?: boolean;
  /** It rearranges the data's own marks or types, and so needs a test that reads them. */
  readonly isAboutMarks?: boolean;
  /** Only the marks change. */
  readonly keepsLocations?: boolean;
  /** Types move as wholes, and each keeps its own pattern. */
  readonly shiftsTypes?: boolean;
  /** Its scale is set by the data, so a test against it is planned afresh for each pattern. */
  readonly followsData?: boolean;
  /** Its intensity may vary over the window. */
  readonly mayHaveTrend?: boolean;
  /** Its patterns may come with marks of their own. */
  readonly mayHaveMarks?: boolean;
}

export interface Null extends NullTraits {
  /** As a sentence. */
  readonly hypothesis: string;
  readonly words: NullWords;
  /** The number of points in a typical draw. Automatic settings follow it, so that they treat data and draws alike. */
  readonly n: number;
  /** Roughly how long one draw takes. */
  readonly seconds: number;
  /** Set if its patterns differ from the data only within about this distance. */
  readonly reach?: number;
  /** The types that its patterns come with, if those are known before any is drawn. */
  readonly types?: ModelTypes | undefined;
  given(data: Data): Draws;
  /** Its own way to draw patterns that are recorded as the data were. Without one, its patterns are rounded. */
  asRecorded?(data: Pattern, recording: Recording, keepsRepeats: boolean): Draws["create"] | undefined;
  /** What in the data could pass for clustering, though the null is true. */
  readonly ifClustered?: () => Warning[];
  /** Where it does not hold for data that were recorded so. */
  warningsFor?(recording: Recording): Warning[];
}

/** What a null is made for. */
export interface NullSetting {
  readonly window: Window;
  /** The data's number of points, and how many of them the test uses. */
  readonly n: number;
  readonly used: number;
  readonly resolution: Resolution;
  readonly trendCells?: "split" | "fine" | "even" | undefined;
  /** The points that the test measures, for a null that follows them. Without them it is only a guide to the cost. */
  readonly data?: Pattern | undefined;
  /** For a test that has coded the types: which of them a shift is to move. */
  readonly moving?: Moving | undefined;
}

export interface Moving {
  /** The types with codes below this move. */
  readonly types: number;
  /** Whether they all move by one vector. */
  readonly areTogether: boolean;
  /** The number of points that a shift could lose. */
  readonly points: number;
  /** Set to correct less for lost points where the statistic is skewed. Without it, a rejection that rests on the difference brings a warning. */
  readonly isGentle?: boolean;
}

/** A null that is chosen by its name alone. */
export interface NamedNull {
  /** What a report calls one simulation, and a figure the simulations' mean. */
  readonly simulation: string;
  readonly reference: string;
  create(setting: NullSetting): Null;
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
  /** What else looks like clustering that reaches beyond the distances examined. */
  readonly ifWide?: string | undefined;
  /** What the hypothesis asks and what it cannot show. It ends every conclusion. */
  readonly caveat?: string;
}

/** A rejection that is worded as regularity alone is not in doubt. One that names no side, as a user's statistic does not, is. */
export function doubtsOfRejection({ ifClustered, words }: Null, conclusion: string): Warning[] {
  const isRegular = conclusion.includes(words.trait("regular")) && !conclusion.includes(words.trait("clustered"));
  return ifClustered && !isRegular ? ifClustered() : [];
}

export function noEvidenceAgainst({ name }: NullWords): string {
  return `There is no evidence against ${name}, which is not proof of it.`;
}
