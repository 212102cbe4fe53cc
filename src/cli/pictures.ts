// --plot and --report. The drawing code is loaded only when one of them is given.
import { resolve } from "node:path";
import type { Command } from "commander";
import { OptionError } from "../core/options.js";
import type { Pattern } from "../geometry/pattern.js";
import { commandLine } from "../report/command-line.js";
import type { Plottable } from "../report/figures.js";
import { checkOutput, writeWhole } from "./files.js";

export interface PictureFlags {
  plot?: string;
  figure?: string;
  report?: string | undefined;
}

export function addPictureFlags(command: Command, hasReport = true): void {
  command
    .option("--plot <file.svg>", "write the figures")
    .option("--figure <name>", "plot only this figure, such as pattern, curve or null");
  if (hasReport) command.option("--report <file.html>", "write a self-contained page");
}

/** Call once the inputs are read and before the work, so that a bad path costs no time. */
export function checkPicturePaths({ plot, figure, report }: PictureFlags): void {
  if (figure !== undefined && plot === undefined)
    throw new OptionError(["figure"], "needs --plot. Name the file to write.");
  if (plot !== undefined && !/\.svg$/i.test(plot))
    throw new OptionError(["plot"], "writes SVG. End the name with .svg.");
  if (report !== undefined && !/\.html?$/i.test(report))
    throw new OptionError(["report"], "writes HTML. End the name with .html.");
  for (const path of [plot, report]) if (path !== undefined) checkOutput(resolve(path));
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
  subject: Plottable,
  patterns: readonly Pattern[] = [],
): Promise<void> {
  if (flags.plot === undefined && flags.report === undefined) return;
  const { plot, report } = await import("../plot.js");
  if (flags.plot !== undefined) writeWhole(flags.plot, plot(subject, { pattern: patterns, figure: flags.figure }));
  if (flags.report === undefined) return;
  const result = subject as Parameters<typeof report>[0];
  const command = reproducingCommand(
    "rows" in result ? result.study.seed : "options" in result ? result.options.seed : undefined,
  );
  writeWhole(flags.report, report(result, { pattern: patterns, command }));
}
