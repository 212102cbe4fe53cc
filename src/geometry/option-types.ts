// npm run schema writes this file from the option schemas. Do not edit it.

export type PatternOptions = {
  /** What to do with points outside the window. @default "error" */
  outside?: "error" | "drop" | undefined;
  /** What to do with points that repeat a location. @default "keep" */
  duplicates?: "keep" | "drop" | "jitter" | undefined;
  /** How to choose which of a location's marked rows is neither dropped nor jittered. @default "lot" */
  keeper?: "lot" | "first" | undefined;
  /** How far jitter may move a point; the default is 1% of the mean spacing. */
  jitter?: number | undefined;
  /** The unit of the coordinates, such as m or µm, for verdicts and figures; nothing is converted. */
  unit?: string | undefined;
};
