// The rules by which values become marks, for files and records alike.

export type Cell = string | number | null | undefined;

/** Whether some text is a whole number with more digits than a double tells apart, as an identifier may be. */
export function isLongWhole(text: string): boolean {
  return text.length > 15 && /^-?\d+(\.0*)?$/.test(text) && !Number.isSafeInteger(Number(text));
}

export function textOf(cell: Cell): string {
  // Some programs pad a field outside its quotes, or guard it from a spreadsheet with ="…".
  return String(cell ?? "")
    .trim()
    .replace(/^=?"(.*)"$/s, "$1")
    .trim();
}

export function labelOf(cell: Cell): string {
  return textOf(cell).normalize();
}

const MISSING = /^(|na|n\/a|#n\/a|nan|null|none|nil|<na>|\\n|\.|-+|[–—]|\?)$/i;

export function isMissing(cell: Cell): boolean {
  return MISSING.test(textOf(cell));
}

/** What a spreadsheet shows where a formula failed or a number does not fit, in any of its languages. */
export function isErrorCell(cell: Cell): boolean {
  return typeof cell === "string" && /^\s*(#[¡¿]?[\p{Lu}/0_.]+[!?]|#N\/?[VD]|#{3,}|Err:\d+)\s*$/u.test(cell);
}

/** Among labels, words such as "none" and signs such as "-" are labels too. */
const MISSING_LABEL = /^(|NA|N\/A|#N\/A|NaN|nan|NULL|null|<NA>|\\N)$/;

export function isMissingLabel(label: string): boolean {
  return MISSING_LABEL.test(label) || isErrorCell(label);
}

/** `value` is the cell read as a number, or NaN. 007 is a label. */
export function isNumeral(cell: Cell, value: number): boolean {
  return Number.isFinite(value) && !(typeof cell === "string" && /^\s*0\d/.test(cell));
}

/** Whether a cell that is no numeral is a missing value among numbers. Any other makes its column one of labels. */
export function isGap(cell: Cell, value: number): boolean {
  return isMissing(cell) || isErrorCell(cell) || Math.abs(value) === Infinity;
}

/** A numeral that would lose digits as a number, so that its column's numerals are labels. */
export function isLongKey(cell: Cell, value: number): boolean {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER && typeof cell === "string" && isLongWhole(textOf(cell));
}
