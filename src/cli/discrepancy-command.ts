import type { Command } from "commander";
import { parseOptions } from "../core/options.js";
import { counted } from "../core/words.js";
import type { Pattern } from "../geometry/pattern.js";
import { heightOf, widthOf } from "../geometry/window.js";
import { readColumns } from "../io/csv.js";
import { discrepancySchema, squaredDiscrepancy } from "../methods/discrepancy/squared-discrepancy.js";
import { readText } from "./files.js";
import { addFlags, flagFields } from "./flags.js";
import { addInputFlags, loadPattern, type InputFlags } from "./input.js";
import { print, printJson, printWarnings } from "./output.js";

function onUnitSquare({ x, y, window }: Pattern): number[][] {
  const share = (offset: number, side: number): number => Math.max(0, Math.min(1, offset / side));
  return Array.from(x, (each, i) => [
    share(each - window.xmin, widthOf(window)),
    share(y[i] - window.ymin, heightOf(window)),
  ]);
}

export function defineCommand(command: Command): void {
  addInputFlags(command);
  const givenOptions = addFlags(command, flagFields(discrepancySchema()));
  command
    .option("--json", "print the result as JSON")
    .addHelpText(
      "after",
      "\nWith --window, the window's bounding box is rescaled to the unit square. Without it, every column is a\n" +
        "coordinate from 0 to 1, in any number of dimensions.",
    )
    .action((file: string, flags: InputFlags & { json?: true }) => {
      const options = parseOptions(discrepancySchema(), givenOptions());
      const pattern = flags.window === undefined ? undefined : loadPattern(file, flags);
      const named = (flags.x ?? flags.y) ? [flags.x ?? "x", flags.y ?? "y"] : undefined;
      const columns = pattern ? [] : readColumns(readText(file), named).columns;
      const points = pattern ? onUnitSquare(pattern) : columns[0].map((_, row) => columns.map((column) => column[row]));
      const value = squaredDiscrepancy(points, options);
      const [n, dimensions, warnings] = [points.length, points[0].length, pattern?.warnings ?? []];
      printWarnings(warnings);
      if (flags.json)
        return printJson({ formatVersion: 1, squaredDiscrepancy: value, n, dimensions, options, warnings });
      print(
        `Squared ${options.scheme} discrepancy${options.projections ? " with projections" : ""} of ` +
          `${counted(n, "point")} in ${counted(dimensions, "dimension")}: ${value}\nSmaller means more evenly spread.`,
      );
    });
}
