// Single precision as it is printed. Widened as it stands, 0.1 would be 0.10000000149, and pass `> 0.1`.

/** All that a double holds exactly. */
const POWERS_OF_TEN = /* @__PURE__ */ Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Ties go to the even digit, as in NumPy. */
function rounded(value: number, digits: number, exponent: number): number {
  const scale = POWERS_OF_TEN[digits - 1 - exponent];
  if (scale === undefined) return Number(value.toPrecision(digits));
  const nearest = Math.round(value * scale);
  return (nearest - value * scale === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest) / scale;
}

/** The shortest decimal that gives this float32 back, which is what pandas writes to a CSV file. */
export function asPrinted(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const exponent = Math.floor(Math.log10(Math.abs(value)));
  // Any decimal of up to six digits is found by rounding to six, and nine always suffice.
  for (let digits = 6; ; digits++) {
    const decimal = rounded(value, digits, exponent);
    if (digits === 9 || Math.fround(decimal) === value) return decimal;
  }
}
