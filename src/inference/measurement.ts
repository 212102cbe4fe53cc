// What is measured on the data, in parts that threads can share. The parts depend only on the input, and are combined in
// their own order, so the result is the same to the last bit however many threads there are.

export interface Measurement {
  readonly parts: number;
  /** The number of values in each part. */
  readonly width: number;
  /** Roughly how long all the parts take. */
  readonly seconds: number;
  /** The values of some consecutive parts, end to end. */
  measure(first: number, count: number): Float64Array;
}

/** Less work than this does not repay sending the data to other threads. */
export const SECONDS_WORTH_SHARING = 0.2;

/** Evenly divisible among most numbers of cores. */
const PARTS = 48;
/** Into how many parts to cut the work on one pattern. */
export function partsFor(seconds: number): number {
  return seconds < SECONDS_WORTH_SHARING ? 1 : PARTS;
}

/** `measure` of a measurement, from a function that gives one part's values. */
export function partByPart(width: number, valuesOf: (part: number) => ArrayLike<number>): Measurement["measure"] {
  return (first, count) => {
    const values = new Float64Array(count * width);
    for (let k = 0; k < count; k++) values.set(valuesOf(first + k), k * width);
    return values;
  };
}

export function inOnePart(
  { width, seconds }: Pick<Measurement, "width" | "seconds">,
  measure: () => Float64Array,
): Measurement {
  return { parts: 1, width, seconds, measure };
}

export function measureWhole(measurement: Measurement): Float64Array {
  return measurement.measure(0, measurement.parts);
}
