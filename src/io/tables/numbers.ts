// Numbers as people write them. Whether 1,234 is a thousand or about one depends on the file's other numbers.
import { quoted } from "../../core/words.js";
import { ambiguous, textOf, type Cell } from "./table.js";

export { isErrorCell, isMissing } from "../../geometry/cells.js";

export type Mark = "point" | "comma";

const GROUPED = (separator: string): string => `[1-9]\\d{0,2}(?:${separator}\\d{2,3})*${separator}\\d{3}`;
const spelledWith = (decimal: string, group: string): RegExp =>
  new RegExp(
    `^[+-]?(?:(?:\\d+|${GROUPED(`[${group} '’\\u00a0\\u2009\\u202f]`)})(?:${decimal}\\d*)?|${decimal}\\d+)(?:e[+-]?\\d+)?$`,
    "i",
  );
const SPELLINGS = { point: /* @__PURE__ */ spelledWith("\\.", ","), comma: /* @__PURE__ */ spelledWith(",", ".") };

function normalised(cell: Cell): string {
  return textOf(cell)
    .replace(/^'/, "")
    .replace("−", "-")
    .replace(/[０-９．，－]/g, (wide) => wide.normalize("NFKC"));
}

export function isNumeric(cell: Cell): boolean {
  const text = normalised(cell);
  return SPELLINGS.point.test(text) || SPELLINGS.comma.test(text) || angleIn(text) !== undefined;
}

const PART = "(\\d{1,3}(?:[.,]\\d+)?)";
const ANGLE = new RegExp(
  `^([NSEW+-])?\\s*${PART}(?:\\s*([°º˚d])|(?=[: ]\\d|\\s*[NSEW]$|$))(?:[:\\s]*${PART}\\s*['′’m]?(?:[:\\s]*${PART}\\s*(?:["″”s]|''|′′)?)?)?\\s*([NSEW])?$`,
);

/** Degrees with minutes and seconds, or with a hemisphere. Labels such as 5E are not angles. */
export function angleIn(text: string): { degrees: number; hemisphere: string } | undefined {
  const [, before = "", whole, sign, minutes, seconds, after = ""] = (text.length < 40 && ANGLE.exec(text)) || [];
  const hemisphere = after || before.replace(/[+-]/, "");
  if (whole === undefined || (before && after)) return undefined;
  const hasFraction = (part: string): boolean => /[.,]/.test(part);
  if (!(sign && sign !== "d") && !(hemisphere && (minutes !== undefined || hasFraction(whole)))) return undefined;
  if ((minutes !== undefined && hasFraction(whole)) || (seconds !== undefined && hasFraction(minutes)))
    return undefined;
  const [d, m, s] = [whole, minutes ?? "0", seconds ?? "0"].map((part) => Number(part.replace(",", ".")));
  if (m >= 60 || s > 60) return undefined;
  return { degrees: (/[SW-]/.test(before + after) ? -1 : 1) * (d + m / 60 + s / 3600), hemisphere };
}

/** NaN if the text is no number under this decimal mark. */
function valueUnder(mark: Mark, text: string): number {
  if (!SPELLINGS[mark].test(text)) return angleIn(text)?.degrees ?? NaN;
  return Number(mark === "point" ? text.replace(/[^\d.e+-]/gi, "") : text.replace(/[^\d,e+-]/gi, "").replace(",", "."));
}

/** Thrown to start a file again once its decimal mark is known, if earlier numbers depended on it. */
export class MarkFound {
  constructor(readonly mark: Mark) {}
}

/** Reads one file's numbers, and learns its decimal mark from the first that can be read only one way. */
export class NumberReader {
  private doubtful: string | undefined;
  private wholeNumbers = 0;
  private doubtfulNumbers = 0;

  constructor(public mark: Mark | undefined) {}

  /** Whether some number was read with a decimal point for want of knowing better. */
  get isInDoubt(): boolean {
    return !this.mark && this.doubtful !== undefined;
  }

  /** NaN for anything that is not a number. */
  read(cell: Cell): number {
    if (typeof cell === "number") return cell;
    if (this.mark === "point" && cell) {
      // Number() also takes blanks, and a letter after a zero as the start of another base.
      const value = Number(cell);
      if (value !== 0 && cell.charCodeAt(0) > 32 && !(cell.charCodeAt(1) > 57) && Number.isFinite(value)) return value;
    }
    const text = normalised(cell);
    if (this.mark) return valueUnder(this.mark, text);
    if (/^-?\d+$/.test(text)) {
      this.wholeNumbers++;
      return Number(text);
    }
    const [asPoint, asComma] = [valueUnder("point", text), valueUnder("comma", text)];
    if (Number.isNaN(asPoint) === Number.isNaN(asComma)) {
      if (Number.isNaN(asPoint) || asPoint === asComma) return asPoint;
      if (this.doubtful === undefined || text.includes(",")) this.doubtful = text;
      this.doubtfulNumbers++;
      return asPoint;
    }
    this.mark = Number.isNaN(asPoint) ? "comma" : "point";
    if (this.doubtful !== undefined && this.mark === "comma") throw new MarkFound("comma");
    return this.mark === "point" ? asPoint : asComma;
  }

  /** Call at the end. Three decimals throughout are taken as decimals, unless something speaks against it. */
  checkSettled(prefersDecimalComma: boolean): void {
    if (this.mark || this.doubtful === undefined) return;
    const looksGrouped = this.wholeNumbers > 1 + this.doubtfulNumbers / 5;
    if (!prefersDecimalComma && !looksGrouped && !this.doubtful.includes(",")) return;
    const readings = (["point", "comma"] as const).map((mark) => valueUnder(mark, this.doubtful ?? ""));
    throw ambiguous(
      `${quoted(this.doubtful)} could be ${readings.join(" or ")}. Name the decimal mark with --decimal point or --decimal comma.`,
    );
  }
}
