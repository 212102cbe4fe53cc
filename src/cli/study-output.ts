import { Option, type Command } from "commander";
import { studyCsv, studyText } from "../report/study.js";
import type { StudyResult } from "../study/result.js";
import { print, printJson, printWarnings } from "./output.js";
import { addPictureFlags, writePictures, type PictureFlags } from "./pictures.js";

export interface StudyOutputFlags extends PictureFlags {
  format?: "table" | "csv" | "json";
  json?: true;
  csv?: true;
}

export function addStudyOutputFlags(command: Command): void {
  command
    .addOption(
      new Option("--format <name>", "form of the output (default: table; json for a shard)").choices([
        "table",
        "csv",
        "json",
      ]),
    )
    .addOption(new Option("--json", "the same as --format json").conflicts(["format", "csv"]))
    .addOption(new Option("--csv", "the same as --format csv").conflicts("format"));
  addPictureFlags(command);
}

export async function printStudy(result: StudyResult, flags: StudyOutputFlags): Promise<void> {
  const { format, json, csv } = flags;
  const chosen = format ?? (csv ? "csv" : json || result.shard ? "json" : "table");
  printWarnings(result.warnings);
  if (chosen === "json") printJson(result);
  else print(chosen === "csv" ? studyCsv(result) : studyText(result));
  await writePictures(flags, result);
}
