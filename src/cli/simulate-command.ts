import type { Command } from "commander";
import * as z from "zod/mini";
import { described, fields, oneOf, optional, OptionError, parseOptions } from "../core/options.js";
import { isRecord } from "../core/records.js";
import { depthOption, withDepth } from "../geometry/depth.js";
import { polygon, type PolygonGeometry } from "../geometry/polygon.js";
import { isSolid } from "../geometry/window.js";
import { seedOption } from "../inference/streams.js";
import type { Model } from "../models/option-types.js";
import { simulate } from "../models/simulate.js";
import { MODEL_NAMES, MODELS, plainModelSchemas } from "../models/table.js";
import { trendSchema } from "../models/trends.js";
import { kebabCase } from "../report/command-line.js";
import { sectionText } from "../report/results/text.js";
import { readText } from "./files.js";
import { addFlags, flagFields } from "./flags.js";
import { readWindowFlag } from "./input.js";
import { note, print, printJson } from "./output.js";
import { addPictureFlags, checkPicturePaths, writePictures, type PictureFlags } from "./pictures.js";

const LINES_PER_WRITE = 10_000;

/** The fields of several schemas together, less those named. */
function mergedFields(schemas: readonly z.ZodMiniType[], ...omitted: string[]): ReturnType<typeof flagFields> {
  return Object.fromEntries(
    schemas.flatMap((schema) => Object.entries(flagFields(schema))).filter(([name]) => !omitted.includes(name)),
  );
}

function modelHelp(): string {
  const rows = MODEL_NAMES.map((name) => {
    const flags = Object.keys(MODELS[name].parameters()).map((key) => `--${kebabCase(key)}`);
    return [`  ${name}`, `${MODELS[name].summary} (${flags.join(", ")})`];
  });
  const footnote =
    "For a patchwork or a raster trend, give the whole model as JSON in place of its name. A .json file from fit serves too.";
  return `\n${sectionText({ heading: "Models:", rows })}\n\n${footnote}`;
}

/** A fit's JSON holds its model, and the data's window with any depth. */
function namedModel(text: string | undefined): { model: object; window?: PolygonGeometry; depth?: unknown } {
  if (!text?.startsWith("{") && !text?.endsWith(".json")) return { model: { model: text } };
  const json = text.startsWith("{") ? text : readText(text);
  try {
    const given = JSON.parse(json) as { model: object };
    return isRecord(given?.model) ? given : { model: given };
  } catch (error) {
    throw new OptionError(["model"], `is not valid JSON: ${(error as Error).message}.`);
  }
}

export function defineCommand(command: Command): void {
  const trends = trendSchema().def.options.filter(({ shape }) => !("values" in shape || "intensity" in shape));
  const trendType = optional("thin by a trend", oneOf(trends.map((kind) => kind.shape.type.def.values[0])));
  command
    .argument("[model]", "the model's name, listed below")
    .option("--model <name>", "the same, as a flag")
    .option("--window <window>", "xmin,ymin,xmax,ymax, a box x0,y0,z0,x1,y1,z1, or a file", "0,0,1,1");
  const depthSchema = fields({
    depth: described("the window's range of z: its two ends, or a thickness from 0", depthOption()),
  });
  const givenDepth = addFlags(command, flagFields(depthSchema));
  const parameters = addFlags(command, mergedFields(plainModelSchemas(), "model", "trend"));
  const others = addFlags(command, flagFields(z.object({ seed: seedOption(), trend: trendType })));
  const trendParameters = addFlags(command, mergedFields(trends, "type"));
  addPictureFlags(command, false);
  command
    .option("--json", "print the points, window and seed as JSON, not as CSV")
    .addHelpText("after", modelHelp)
    .action(async (name: string | undefined, flags: PictureFlags & { model?: string; window: string; json?: true }) => {
      const { seed, trend } = others();
      const [stray] = Object.keys(trendParameters());
      if (trend === undefined && stray) throw new OptionError([stray], "belongs to a trend. Name one with --trend.");
      const named = namedModel(name ?? flags.model);
      const own = command.getOptionValueSource("window") === "default" && named.window;
      const base = own ? polygon(own) : await readWindowFlag(flags.window);
      // A model that was fitted in space has its intensities per unit volume, in any window.
      const { depth } = parseOptions(depthSchema, { ...(!isSolid(base) && { depth: named.depth }), ...givenDepth() });
      const window = withDepth(base, depth);
      const model = {
        ...named.model,
        ...parameters(),
        ...(trend ? { trend: { type: trend, ...trendParameters() } } : {}),
      };
      const pattern = simulate(model as Model, window, {
        seed: seed as number | undefined,
      });
      const marks = Object.entries(pattern.marks ?? {});
      checkPicturePaths(flags);
      await writePictures(flags, pattern);
      if (flags.json)
        return printJson({
          formatVersion: 1,
          model,
          ...pattern,
          x: [...pattern.x],
          y: [...pattern.y],
          ...(pattern.z && { z: [...pattern.z] }),
          ...(pattern.marks && { marks: Object.fromEntries(marks.map(([key, values]) => [key, [...values]])) }),
        });
      if (seed === undefined) note(`Seed: ${pattern.seed}`);
      const columns = [["y", pattern.y] as const, ...(pattern.z ? [["z", pattern.z] as const] : []), ...marks];
      print(["x", ...columns.map(([key]) => key)].join());
      for (let start = 0; start < pattern.n; start += LINES_PER_WRITE) {
        const xs = pattern.x.subarray(start, start + LINES_PER_WRITE);
        print(Array.from(xs, (x, k) => [x, ...columns.map(([, values]) => values[start + k])].join()).join("\n"));
      }
    });
}
