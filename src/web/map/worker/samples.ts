// Parts a file's points into samples, and picks out those of one.
import { OptionError } from "../../../core/options.js";
import { grouped } from "../../../core/words.js";
import type { Box } from "../../../geometry/window.js";
import { LIMITS } from "../../../io/tables/table.js";
import type { Cloud } from "./cloud.js";
import type { Columns } from "./columns.js";
import { MOST_LABELS, type Labels } from "./values.js";

export interface Samples {
  columns: number[];
  /** For each sample, in order of appearance, its value in each column. */
  values: string[][];
  /** For each point. */
  codes: Uint16Array;
}

/** Splits each sample by one more column. */
function refined({ rows }: Cloud, samples: Samples, column: number, labels: Labels): Samples {
  const [known, values] = [new Map<number, number>(), [] as string[][]];
  const codes = samples.codes.map((code, point) => {
    const label = labels.codes[rows[point]];
    const key = code * (MOST_LABELS + 2) + label;
    const found = known.get(key);
    if (found !== undefined) return found;
    if (values.length === LIMITS.groups || labels.hasFurther)
      throw new OptionError(["by"], `makes over ${grouped(LIMITS.groups)} samples. Choose a column with fewer values.`);
    known.set(key, values.length);
    return values.push([...samples.values[code], labels.names[label] ?? ""]) - 1;
  });
  return { columns: [...samples.columns, column], values, codes };
}

export function oneSample({ rows }: Cloud): Samples {
  return { columns: [], values: [[]], codes: new Uint16Array(rows.length) };
}

export async function samplesBy(cloud: Cloud, columns: Columns, indices: readonly number[]): Promise<Samples> {
  let samples = oneSample(cloud);
  for (const index of indices) samples = refined(cloud, samples, index, await columns.labels(index));
  return samples;
}

/** By the columns that would be piled. One that tells no more apart, as the patient beside the image, is left out. */
export async function guessSamples(cloud: Cloud, columns: Columns): Promise<Samples> {
  const candidates = [];
  for (const index of cloud.piled) candidates.push({ index, labels: await columns.labels(index) });
  let samples = oneSample(cloud);
  for (const { index, labels } of candidates.sort((a, b) => b.labels.names.length - a.labels.names.length)) {
    const finer = refined(cloud, samples, index, labels);
    if (finer.values.length > samples.values.length) samples = finer;
  }
  return samples;
}

export const sampleName = (values: readonly string[]): string => values.map((each) => each || "(missing)").join(" / ");

/** The points that are shown, in a random order, so that no type covers the others for being last in the file. */
export interface Shown {
  x: Float64Array;
  y: Float64Array;
  /** Their indices in the cloud. */
  points: Uint32Array;
  box: Box;
}

/** The same on every visit. */
function shuffle(values: Uint32Array): void {
  for (let k = values.length - 1, state = 1; k > 0; k--) {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    const other = Math.floor((state / 2 ** 32) * (k + 1));
    const held = values[k];
    values[k] = values[other];
    values[other] = held;
  }
}

/** A `sample` of -1 stands for all. */
export function pointsOf(cloud: Cloud, { codes }: Samples, sample: number): Shown {
  const points = new Uint32Array(sample < 0 ? codes.length : codes.reduce((sum, code) => sum + +(code === sample), 0));
  for (let point = 0, k = 0; point < codes.length; point++)
    if (sample < 0 || codes[point] === sample) points[k++] = point;
  shuffle(points);
  const [x, y] = [new Float64Array(points.length), new Float64Array(points.length)];
  const box = { xmin: Infinity, ymin: Infinity, xmax: -Infinity, ymax: -Infinity };
  for (let k = 0; k < points.length; k++) {
    x[k] = cloud.x[points[k]];
    y[k] = cloud.y[points[k]];
    box.xmin = Math.min(box.xmin, x[k]);
    box.xmax = Math.max(box.xmax, x[k]);
    box.ymin = Math.min(box.ymin, y[k]);
    box.ymax = Math.max(box.ymax, y[k]);
  }
  return { x, y, points, box };
}
