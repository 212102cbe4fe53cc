/** Equal bins from `from` to `to`. */
export interface Histogram {
  from: number;
  to: number;
  counts: number[];
}

const BINS = 40;

export function histogramOf(values: Float64Array): Histogram {
  const [from, to] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  if (from === to) return { from, to, counts: [values.length] };
  const counts = new Array<number>(BINS).fill(0);
  for (const value of values) counts[Math.min(BINS - 1, Math.floor((BINS * (value - from)) / (to - from)))]++;
  return { from, to, counts };
}
