import type { Command } from "commander";
import { mergeWork, readStoredWork } from "../study/journal.js";
import { readText } from "./files.js";
import { addStudyOutputFlags, printStudy, type StudyOutputFlags } from "./study-output.js";

export function defineCommand(command: Command): void {
  command.argument("<files...>", "the shards' journals or JSON results");
  addStudyOutputFlags(command);
  command.action((paths: string[], flags: StudyOutputFlags) => {
    printStudy(mergeWork(paths.map((path) => readStoredWork(JSON.stringify(path), readText(path)))), flags);
  });
}
