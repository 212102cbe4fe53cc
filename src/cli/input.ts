import { existsSync } from "node:fs";
import type { Command } from "commander";
import { PpstatError } from "../core/errors.js";
import { numberOrText } from "../core/option-text.js";
import { quoted } from "../core/words.js";
import { box } from "../geometry/box.js";
import { disc } from "../geometry/polygon.js";
import { rectangle, type Window } from "../geometry/window.js";
import { addCondition } from "../io/tables/condition-text.js";
import { readSchema } from "../io/options.js";
import type { ReadOptions } from "../io/read-pattern.js";
import type { InputFile } from "../io/tables/table.js";
import { addFlags, collected, flagFields } from "./flags.js";
import { inputFile } from "./input-file.js";
import { printWarnings } from "./output.js";

function windowOfFlag(text: string): Window | InputFile {
  if (/^\s*(SRID=\d+;\s*)?(MULTI)?POLYGON\b.*\(/is.test(text)) return { content: text };
  const [, round, rest] = /^(?:(dis[ck]|circle)[:,( ]+)?(.*?)\)?$/is.exec(text) ?? [];
  const numbers = rest.split(",").map(numberOrText) as number[];
  if (typeof numbers[0] !== "number" || existsSync(text)) return inputFile(text);
  if (!round && numbers.length === 6) return box(numbers.slice(0, 3), numbers.slice(3));
  if (numbers.length !== (round ? 3 : 4))
    throw new PpstatError(
      "invalid-window",
      `--window ${quoted(text)} must be four numbers, xmin,ymin,xmax,ymax, or disc:x,y,radius, or in space six numbers, x0,y0,z0,x1,y1,z1.`,
    );
  const [west, south, east, north] = numbers;
  if (round) return disc(west, south, east);
  // A box of longitudes that crosses the antimeridian is written from west to east too (RFC 7946).
  const isCrossing = west > 90 && west <= 180 && east < -90 && east >= -180;
  return rectangle(west, south, isCrossing ? east + 360 : east, north);
}

export async function readWindowFlag(text: string): Promise<Window> {
  const given = windowOfFlag(text);
  const window = "content" in given ? await (await import("../io/windows/read-window.js")).readWindow(given) : given;
  printWarnings(window.warnings ?? []);
  return window;
}

/** Adds the file and the flags that say how to read it. Returns a function that gathers them. */
export function addInputFlags(command: Command, takesSeveral = false): (window?: string) => ReadOptions {
  command
    .argument(
      takesSeveral ? "<file...>" : "<file>",
      `the points, as a table or a file of geometry; - for standard input${takesSeveral ? "; several files are as many samples" : ""}`,
    )
    .optionsGroup("Reading the file:")
    .option(
      "--window <window>",
      "xmin,ymin,xmax,ymax, a box x0,y0,z0,x1,y1,z1, disc:x,y,radius, a file, or an estimate: bbox, hull or concave",
    )
    .option(
      "--where <condition>",
      "keep the rows that meet it, such as species=oak,ash or 'dbh>30' or 'date<2018-03-16'; may be repeated",
      addCondition,
    )
    .option(
      "--type <definition>",
      "give the points that meet a condition a type, as in 'CD8 T=CD3>0.5 and CD8>0.5'; may be repeated",
      collected,
    );
  const settings = addFlags(command, flagFields(readSchema()));
  command.optionsGroup("Options:");
  return (other) => {
    const {
      where,
      type,
      window: own,
    } = command.opts<{ window?: string; type?: string[]; where?: ReadOptions["where"] }>();
    const window = other ?? own;
    return {
      ...settings(),
      where,
      ...(type && { types: type }),
      window:
        window === undefined || window === "bbox" || window === "hull" || window === "concave"
          ? window
          : windowOfFlag(window),
    };
  };
}
