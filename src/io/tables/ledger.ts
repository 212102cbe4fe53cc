// The account of a file's rows. Whatever a reader does not pass on, or passes on with a doubt, is entered here.
import type { Warning, WarningCode } from "../../core/errors.js";
import { counted } from "../../core/words.js";

type Wording = (some: (singular: string, plural?: string) => string, were: string) => string;

const ENTRIES = {
  missing: [
    "missing-coordinates",
    (some, were) => `${some("row lacks", "rows lack")} a coordinate and ${were} left out`,
  ],
  words: ["skipped-rows", (some, were) => `${some("row")} of words above or below the numbers ${were} skipped`],
  aboveHeader: ["skipped-rows", (some, were) => `${some("row")} with numbers above the table ${were} skipped`],
  commented: [
    "commented-rows",
    (some, were) => `${some("line")} with numbers began with a comment sign and ${were} skipped`,
  ],
  joined: [
    "joined-rows",
    (some) => `${some("line")} with numbers became part of a quoted field. If they are points, remove the stray quotes`,
  ],
  deleted: ["skipped-rows", (some, were) => `${some("record")} marked as deleted ${were} left out`],
  annotation: [
    "skipped-features",
    (some, were) =>
      `${some("annotation")} among the cells ${were} left out. To use their outlines as the window, give this file as --window too`,
  ],
  line: ["skipped-features", (some, were) => `${some("line or track", "lines or tracks")} ${were} left out`],
  outline: ["centres", (some, were) => `${some("outline")} ${were} taken as points at their centroids`],
  incomparable: [
    "missing-values",
    (some, were) => `${some("row has", "rows have")} no value for --where to compare and ${were} left out`,
  ],
} satisfies Record<string, [WarningCode, Wording]>;

export type Entry = keyof typeof ENTRIES;

export class Ledger {
  private readonly entries = new Map<Entry, { count: number; first: number; last: number }>();

  /** `placeName` is what a place counts, such as "line". */
  constructor(private readonly placeName: string) {}

  /** Enters `count` consecutive rows. */
  enter(entry: Entry, place: number, count = 1): void {
    const known = this.entries.get(entry) ?? { count: 0, first: place, last: place };
    this.entries.set(entry, { count: known.count + count, first: known.first, last: place + count - 1 });
  }

  warnings(): Warning[] {
    return [...this.entries].map(([entry, { count, first, last }]) => {
      const [code, wording] = ENTRIES[entry];
      const text = wording((singular, plural) => counted(count, singular, plural), count === 1 ? "was" : "were");
      const [finding, remedy] = text.split(". ");
      const places = `first ${this.placeName} ${first}${entry === "joined" && last > first ? ` and last ${last}` : ""}`;
      return { code, message: `${finding}, ${places}.${remedy ? ` ${remedy}.` : ""}` };
    });
  }
}
