import * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { choice, either, expecting, fields, finite, oneOf, optional, positive, text, whole } from "../core/options.js";
import { depthOption } from "../geometry/depth.js";
import { cleaningOptions } from "../geometry/pattern.js";
import { dateDigits } from "./tables/dates.js";

const column = (axis: string) =>
  optional(
    `the column of ${axis} coordinates, by name or number`,
    either("a column's name or number", text(), whole(1, 100_000)),
  );

export const readSchema = /* @__PURE__ */ lazy(() =>
  fields({
    x: column("x"),
    y: column("y"),
    z: optional(
      "the column of z coordinates, for points in three dimensions; z also finds a geometry's",
      either("a column's name or number", text(), whole(1, 100_000)),
    ),
    zScale: optional(
      "the length of one unit of z in the unit of x and y, such as the distance between slices",
      positive(),
    ),
    depth: depthOption(),
    coordinates: choice("whether x and y are longitude and latitude, to be projected", ["auto", "planar", "lonlat"]),
    crs: optional("the points' coordinate system, such as EPSG:32633, if the file does not give it", text()),
    delimiter: choice("what separates the fields", ["auto", "comma", "semicolon", "tab", "pipe", "space"]),
    decimal: choice("the decimal mark", ["auto", "point", "comma"]),
    numerals: optional(
      "numbers reads a mark such as 1.10 as a number, even where its spelling suggests a label",
      oneOf(["numbers"]),
    ),
    header: choice("whether a row names the columns", ["auto", "yes", "no"]),
    skip: optional("number of lines to ignore at the top", whole(0, 10_000)),
    encoding: optional("text encoding, such as windows-1250, if the file does not show it", text()),
    sheet: optional(
      "the sheet of a workbook, the layer of a GeoPackage, or the file in a zip archive",
      either("a name or number", text(), whole(1, 10_000)),
    ),
    pixelSize: optional("the side of a pixel in the points' unit, for a window that is a mask", positive()),
    ...cleaningOptions(),
  }),
);

export type ReadSettings = z.output<ReturnType<typeof readSchema>> & {
  /** For a table that may have no numbers to find it by: its header has some of these names. */
  headedBy?: readonly string[];
};

/** A value that a column must have, or comparisons that it must all pass, such as `{ ">": 30 }`. */
export type Condition =
  | string
  | number
  | {
      readonly "="?: string | number;
      readonly "!="?: string | number | readonly (string | number)[];
      readonly "<"?: number;
      readonly "<="?: number;
      readonly ">"?: number;
      readonly ">="?: number;
      /** Any one of these. */
      readonly in?: readonly (string | number)[];
      /** Dates, such as "2018-03-16". `from` and `until` include their own. */
      readonly before?: string;
      readonly until?: string;
      readonly after?: string;
      readonly from?: string;
    };

export const DATE_SIGNS = { before: "<", until: "<=", after: ">", from: ">=" } as const;

export const selectionSchema = /* @__PURE__ */ lazy(() => {
  const value = either("text or a number", text(), z.number());
  const bound = z.optional(finite());
  const isDate = (given: string): boolean => dateDigits(given) !== undefined;
  const date = z.optional(text().check(z.refine(isDate, expecting('a date such as "2018-03-16"'))));
  const comparisons = fields({
    "=": z.optional(value),
    "!=": z.optional(z.union([value, z.array(value)])),
    "<": bound,
    "<=": bound,
    ">": bound,
    ">=": bound,
    in: z.optional(z.array(value)),
    before: date,
    until: date,
    after: date,
    from: date,
  });
  const names = z.optional(either("a column's name, or a list of them", text(), z.array(text())));
  return fields({
    where: z.optional(
      z.record(
        text(),
        either(
          'text, a number, or comparisons such as { ">": 30 }, { in: ["oak", "ash"] } or { from: "2018-03-16" }',
          value,
          comparisons,
        ),
        "must map columns to values.",
      ),
    ),
    by: names,
    marks: names,
    types: z.optional(
      either(
        'conditions by name, such as { Tumour: "PanCK>1" }',
        z.record(z.string(), z.string()),
        z.array(z.string()),
      ),
    ),
  });
});

export type Selection = z.output<ReturnType<typeof selectionSchema>>;
