// Colours as pixels, and scales of colour for numbers.
import { figure } from "../../../core/words.js";
import { channelsOf } from "../../../report/plots/raster.js";
import type { Bar } from "../messages.js";

/** Opaque, as a Uint32Array over ImageData holds it. */
export function pixelOfColour(colour: string): number {
  const [red, green, blue] = channelsOf(colour);
  return ((255 << 24) | (blue << 16) | (green << 8) | red) >>> 0;
}

/** `share` is that of `other`. */
export function mixed(colour: string, other: string, share: number): string {
  const [from, to] = [channelsOf(colour), channelsOf(other)];
  const channels = [0, 1, 2].map((k) => Math.round(from[k] + share * (to[k] - from[k])));
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

export const LEVELS = 256;

export interface Scale {
  low: number;
  high: number;
  /** With a sign where values lie beyond. */
  lowText: string;
  highText: string;
}

const MOST_SORTED = 20_000;
/** How many times the span of the middle 98% the whole may be, before a few values would leave the rest one colour. */
const WIDEST = 1.5;

/** Undefined if there is no number. */
export function scaleOver(values: Float64Array): Scale | undefined {
  let [least, most] = [Infinity, -Infinity];
  const [step, some] = [Math.ceil(values.length / MOST_SORTED), [] as number[]];
  for (let k = 0; k < values.length; k++) {
    if (values[k] < least) least = values[k];
    if (values[k] > most) most = values[k];
    if (k % step === 0 && !Number.isNaN(values[k])) some.push(values[k]);
  }
  if (least > most) return undefined;
  const sorted = Float64Array.from(some).sort();
  const tail = Math.floor(sorted.length / 100);
  const [from, to] = [sorted[tail], sorted[sorted.length - 1 - tail]];
  const [low, high] = to > from && most - least > WIDEST * (to - from) ? [from, to] : [least, most];
  const digits = high > low ? Math.min(15, 3 + Math.ceil(Math.log10(1 + Math.abs(low) / (high - low)))) : 6;
  const text = (value: number): string => figure(value, digits).replace("-", "−");
  return {
    low,
    high,
    lowText: (low > least ? "≤ " : "") + text(low),
    highText: (high < most ? "≥ " : "") + text(high),
  };
}

export function levelOf({ low, high }: Scale, value: number): number {
  const share = high > low ? (value - low) / (high - low) : 0.5;
  return Math.max(0, Math.min(LEVELS - 1, Math.floor(LEVELS * share)));
}

export function rampOf(colourAt: (share: number) => string): string[] {
  return Array.from({ length: LEVELS }, (_, level) => colourAt(level / (LEVELS - 1)));
}

export function barOf({ low, high, lowText, highText }: Scale, ramp: readonly string[]): Bar {
  const colours = high > low ? ramp.filter((_, level) => level % 15 === 0) : Array(2).fill(ramp[LEVELS / 2]);
  return { colours, low: lowText, high: highText };
}
