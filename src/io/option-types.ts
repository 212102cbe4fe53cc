// npm run schema writes this file from the option schemas. Do not edit it.

export type FormatOptions = {
  /** The column of x coordinates, by name or number. */
  x?: string | number | undefined;
  /** The column of y coordinates, by name or number. */
  y?: string | number | undefined;
  /** The column of z coordinates, for points in three dimensions; z also finds a geometry's. */
  z?: string | number | undefined;
  /** The length of one unit of z in the unit of x and y, such as the distance between slices. */
  zScale?: number | undefined;
  /** The window's range of z in the file's own numbers: its two ends, or a thickness from 0. */
  depth?: number | readonly number[] | undefined;
  /** Whether x and y are longitude and latitude, to be projected. @default "auto" */
  coordinates?: "auto" | "planar" | "lonlat" | undefined;
  /** The points' coordinate system, such as EPSG:32633, if the file does not give it. */
  crs?: string | undefined;
  /** What separates the fields. @default "auto" */
  delimiter?: "auto" | "comma" | "semicolon" | "tab" | "pipe" | "space" | undefined;
  /** The decimal mark. @default "auto" */
  decimal?: "auto" | "point" | "comma" | undefined;
  /** Numbers reads a mark such as 1.10 as a number, even where its spelling suggests a label. */
  numerals?: "numbers" | undefined;
  /** Whether a row names the columns. @default "auto" */
  header?: "auto" | "yes" | "no" | undefined;
  /** Number of lines to ignore at the top. */
  skip?: number | undefined;
  /** Text encoding, such as windows-1250, if the file does not show it. */
  encoding?: string | undefined;
  /** The sheet of a workbook, the layer of a GeoPackage, or the file in a zip archive. */
  sheet?: string | number | undefined;
  /** The side of a pixel in the points' unit, for a window that is a mask. */
  pixelSize?: number | undefined;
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
