import * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { choice, either, fields, optional, text, whole } from "../core/options.js";
import { cleaningOptions } from "../geometry/pattern.js";

const column = (axis: string) =>
  optional(
    `the column of ${axis} coordinates, by name or number`,
    either("a column's name or number", text(), whole(1, 100_000)),
  );

export const readSchema = /* @__PURE__ */ lazy(() =>
  fields({
    x: column("x"),
    y: column("y"),
    coordinates: choice("whether x and y are longitude and latitude, to be projected", ["auto", "planar", "lonlat"]),
    delimiter: choice("what separates the fields", ["auto", "comma", "semicolon", "tab", "pipe", "space"]),
    decimal: choice("the decimal mark", ["auto", "point", "comma"]),
    header: choice("whether a row names the columns", ["auto", "yes", "no"]),
    skip: optional("number of lines to ignore at the top", whole(0, 10_000)),
    encoding: optional("text encoding, such as windows-1250, if the file does not show it", text()),
    sheet: optional(
      "the sheet of a workbook, or the file in a zip archive",
      either("a name or number", text(), whole(1, 10_000)),
    ),
    ...cleaningOptions(),
  }),
);

export type ReadSettings = z.output<ReturnType<typeof readSchema>>;

export const selectionSchema = /* @__PURE__ */ lazy(() =>
  fields({
    where: z.optional(z.record(text(), either("text or a number", text(), z.number()), "must map columns to values.")),
    by: z.optional(text()),
  }),
);

export type Selection = z.output<ReturnType<typeof selectionSchema>>;
