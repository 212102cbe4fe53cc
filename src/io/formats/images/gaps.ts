// The one place that decides which pixels have no value, for covariates and for windows.
import type { Warning } from "../../../core/errors.js";
import type { Image, Span } from "./image.js";

const LARGEST_FLOATS = [3.4028234663852886e38, Number.MAX_VALUE];

/** The range of stored values that a code for no data stands for. */
function rangeOfCode(code: number | undefined, isFloat: boolean): [least: number, most: number] {
  if (code === undefined) return [NaN, NaN];
  // The largest float is often written in six digits, as 3.40282e+38.
  const isLargest = LARGEST_FLOATS.some((largest) => Math.abs(Math.abs(code) / largest - 1) < 1e-5);
  // Otherwise GDAL's own tolerance, which finds the code in doubles that were once single floats too.
  const reach = isFloat ? Math.abs(code) * (isLargest ? 1e-5 : 2 ** -21) : 0;
  return [code - reach, code + reach];
}

export interface KnownRows {
  /** The stored values of each wanted band, with NaN in the gaps. They last until the next call. */
  read(row: number): Float64Array[];
  finish(): Warning[];
}

export function isPartlyClear({ bands, shades, clearColour }: Image): boolean {
  return bands.some(({ isAlpha }) => isAlpha) || clearColour !== undefined || shades?.some(Number.isNaN) === true;
}

const TWO_KINDS: Warning = {
  code: "alpha-gaps",
  message:
    "Its alpha band hides cells that its mask or its code for no data leaves, and GDAL would show. They were taken as gaps. If that band holds data, say so, as gdal_translate -colorinterp does.",
};

export async function openKnown(image: Image, wanted: readonly number[], span: Span): Promise<KnownRows> {
  const { bands, isFloat, shades, clearColour } = image;
  const [rows, maskRows] = await Promise.all([image.open(span), image.mask?.open(span)]);
  const alphas = [...bands.keys()].filter((band) => bands[band].isAlpha && !wanted.includes(band));
  const coloured = clearColour ? [...bands.keys()].slice(0, clearColour.length) : [];
  const ranges = wanted.map((band) => rangeOfCode(bands[band].noData, isFloat));
  const isHidden = new Uint8Array(span.right - span.left);
  let hasAlphaHidden = false;

  function read(row: number): Float64Array[] {
    const lines: Float64Array[] = [];
    const lineOf = (band: number): Float64Array => (lines[band] ??= rows.read(row, band));
    isHidden.fill(Number(coloured.length > 0));
    for (const band of coloured) {
      const [line, [least, most]] = [lineOf(band), rangeOfCode(clearColour![band], isFloat)];
      for (let k = 0; k < line.length; k++) if (!(line[k] >= least && line[k] <= most)) isHidden[k] = 0;
    }
    const mask = maskRows?.read(row, 0);
    for (let k = 0; mask && k < mask.length; k++) if (mask[k] === 0) isHidden[k] = 1;
    if (shades) lineOf(0).forEach((value, k) => (isHidden[k] |= Number(!(shades[value] >= 0))));
    const known = wanted.map((band, place) => {
      const [line, [least, most]] = [lineOf(band), ranges[place]];
      for (let k = 0; k < line.length; k++) {
        const value = line[k];
        if (isHidden[k] || (value >= least && value <= most) || Math.abs(value) === Infinity) line[k] = NaN;
      }
      return line;
    });
    for (const alpha of alphas.map(lineOf)) {
      for (let k = 0; k < alpha.length; k++) {
        if (alpha[k] !== 0) continue;
        hasAlphaHidden ||= !Number.isNaN(known[0][k]);
        for (const line of known) line[k] = NaN;
      }
    }
    return known;
  }
  const hasOtherGaps = maskRows !== undefined || bands[wanted[0]].noData !== undefined;
  return { read, finish: () => [...rows.finish(), ...(hasAlphaHidden && hasOtherGaps ? [TWO_KINDS] : [])] };
}

/** Programs use these for gaps, and measurements seldom have them as their least or greatest value. */
const USUAL_CODES = [-9999, -99999, -999999, -32768, -2147483648, -2147483647, 4294967295];
/** These are suspect only if they lie far from all other values. */
const OTHER_CODES = [-999, -32767, 255, 9999, 32767, 65535, 99999];

/** Watches the two least and two greatest values for a code for no data that was never declared. */
export class Extremes {
  private least = Infinity;
  private nextLeast = Infinity;
  private most = -Infinity;
  private nextMost = -Infinity;

  note(values: ArrayLike<number>): void {
    let { least, nextLeast, most, nextMost } = this;
    for (let k = 0; k < values.length; k++) {
      const value = values[k];
      if (value < nextLeast && value !== least) {
        nextLeast = Math.max(least, value);
        least = Math.min(least, value);
      }
      if (value > nextMost && value !== most) {
        nextMost = Math.min(most, value);
        most = Math.max(most, value);
      }
    }
    Object.assign(this, { least, nextLeast, most, nextMost });
  }

  /** `outcome` says what became of such cells. */
  warnings(outcome: string, remedy = "declare it, as gdal_translate -a_nodata does"): Warning[] {
    const { least, nextLeast, most, nextMost } = this;
    const isSuspect = (value: number, gap: number, range: number): boolean =>
      USUAL_CODES.includes(value) ||
      (Number.isFinite(value) && Math.abs(value) >= 1e20) ||
      (OTHER_CODES.includes(value) && range > 0 && gap > range);
    const codes = [
      ...(isSuspect(least, nextLeast - least, most - nextLeast) ? [least] : []),
      ...(most > least && isSuspect(most, most - nextMost, nextMost - least) ? [most] : []),
    ];
    return codes.map((code) => ({
      code: "maybe-gaps",
      message: `Some cells hold ${Math.abs(code) < 1e20 ? code : code.toPrecision(3)}, which ${outcome}. If it marks gaps, ${remedy}.`,
    }));
  }
}
