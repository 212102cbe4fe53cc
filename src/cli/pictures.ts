// --plot and --report. The drawing code is loaded only when one of them is given.
import type { Command } from "commander";
import { lazy } from "../core/cache.js";
import { fields, OptionError, optional, parseOptions, text, whole } from "../core/options.js";
import type { Pattern } from "../geometry/pattern.js";
import { commandLine } from "../report/command-line.js";
import type { Drawable } from "../report/figures.js";
import { chosenColours } from "../report/plots/colour-choice.js";
import { PRINT_DPI, usualDpi } from "../report/plots/size.js";
import { styleOptions } from "../report/plots/style.js";
import { lightSvg } from "../report/plots/theme.js";
import type { FigureChoices } from "../report/studies/choices.js";
import { checkOutputs, writeWhole } from "./files.js";
import { addFlags, flagFields } from "./flags.js";

export interface PictureFlags {
  plot?: string;
  report?: string | undefined;
  /** Only a test of all pairs of types has it. */
  pair?: string;
  colours?: string | undefined;
  /** Not flags: whether the result was read from a file, and whether the command has --seed, as most do. */
  isSaved?: boolean;
  takesSeed?: boolean;
}

const schema = lazy(() =>
  fields({
    figure: optional("plot only this figure, such as pattern, types, curve or null", text()),
    ...styleOptions(),
    dpi: optional(
      `a PNG's pixels to the inch; the default is ${PRINT_DPI}, unless a size is in pixels`,
      whole(24, 2400),
    ),
    font: optional("a .ttf or .otf file for the text of a PNG or PDF", text()),
  }),
);

function settingsOf(flags: PictureFlags) {
  return parseOptions(schema(), Object.fromEntries(Object.entries(flags).filter(([name]) => name in schema().shape)));
}

export function addPictureFlags(command: Command, hasReport = true): void {
  command.optionsGroup("Figures:").option("--plot <file>", "write the figures as .svg, .png or .pdf");
  addFlags(command, flagFields(schema()));
  command.option(
    "--colours <list>",
    "colours of types, as in A=#d55e00,B=blue; or types in order, or distinct, for well-spaced ones",
  );
  if (hasReport) command.option("--report <file.html>", "write a self-contained page");
  command.optionsGroup("Options:");
}

export function addPairFlag(command: Command, help: string): void {
  command.optionsGroup("Figures:").option("--pair <A,B>", help).optionsGroup("Options:");
}

/** Call once the inputs are read and before the work, so that a bad path costs no time. */
export function checkPicturePaths(flags: PictureFlags): void {
  const { plot, report } = flags;
  const settings = settingsOf(flags);
  const [first] = Object.keys(settings);
  if (first !== undefined && plot === undefined)
    throw new OptionError([first], "needs --plot. Name the file to write.");
  for (const name of ["pair", "colours"] as const)
    if (flags[name] !== undefined && (plot ?? report) === undefined)
      throw new OptionError([name], "needs --plot or --report. Name the file to write.");
  chosenColours(flags.colours, []);
  if (plot !== undefined && !/\.(svg|png|pdf)$/i.test(plot))
    throw new OptionError(["plot"], "writes SVG, PNG or PDF. End the name with .svg, .png or .pdf.");
  if (settings.dpi !== undefined && !/\.png$/i.test(plot!)) throw new OptionError(["dpi"], "is for PNG. Leave it out.");
  if (settings.font !== undefined && /\.svg$/i.test(plot!))
    throw new OptionError(["font"], "is for PNG and PDF. Leave it out.");
  if (report !== undefined && !/\.html?$/i.test(report))
    throw new OptionError(["report"], "writes HTML. End the name with .html.");
  checkOutputs(plot, report);
}

async function writePlot(
  path: string,
  flags: PictureFlags,
  subject: Drawable,
  pattern: readonly Pattern[],
  choices: FigureChoices,
): Promise<void> {
  const { dpi, font, ...options } = settingsOf(flags);
  const svg = (await import("../report/figures.js")).plotOf(subject, {
    ...options,
    ...choices,
    pattern,
    pair: flags.pair,
    colours: flags.colours,
  });
  if (/\.svg$/i.test(path)) return writeWhole(path, svg);
  const { pdfPieces, pngPieces } = await import("./printing.js");
  const light = lightSvg(svg);
  const density = dpi ?? usualDpi(options);
  writeWhole(path, await (/\.pdf$/i.test(path) ? pdfPieces(light, font) : pngPieces(light, density, font)));
}

/** The command as it was typed, with the seed if that was drawn. */
export function reproducingCommand(seed: number | undefined): string {
  const args = process.argv.slice(2);
  return commandLine(
    seed === undefined || args.some((arg) => /^--seed(=|$)/.test(arg)) ? args : [...args, "--seed", String(seed)],
  );
}

export async function writePictures(
  flags: PictureFlags,
  subject: Drawable,
  patterns: readonly Pattern[] = [],
  choices: FigureChoices = {},
): Promise<void> {
  if (flags.plot !== undefined) await writePlot(flags.plot, flags, subject, patterns, choices);
  if (flags.report === undefined) return;
  const { report } = await import("../plot.js");
  const result = subject as Parameters<typeof report>[0];
  const seed = "rows" in result ? result.study.seed : "options" in result ? result.options.seed : undefined;
  const command = reproducingCommand(flags.takesSeed === false ? undefined : seed);
  writeWhole(
    flags.report,
    report(result, {
      ...choices,
      pattern: patterns,
      pair: flags.pair,
      colours: flags.colours,
      command,
      saved: flags.isSaved,
    }),
  );
}
