import { provideSpace } from "../core/space.js";
import { reasonFor } from "./files.js";
import { note } from "./output.js";
import { run, type Outcome } from "./program.js";
import { restartIfLimited } from "./restart.js";
import { endIfLingering } from "./signals.js";

// Taken now, since a later process.exit would blame a plug-in whose own printing met the closed pipe.
const exit = process.exit.bind(process);

// A reader such as `head` may close the pipe early, which is not a failure. Files are written before any printing.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE")
    note(`Error: Cannot write to standard output: ${reasonFor(error)}. What was printed is incomplete.`);
  exit(error.code === "EPIPE" ? 0 : 2);
});
// With nowhere to report to, the work can still go on.
process.stderr.on("error", () => {});

/** Node's own code for a program that is left waiting on a promise that nothing can settle. */
const UNFINISHED = 13;

/** Gives the name of the command, if one was carried out in this process. */
export async function main(): Promise<string | undefined> {
  process.once("beforeExit", () => (process.exitCode ??= UNFINISHED));
  provideSpace();
  const elsewhere = await restartIfLimited();
  const { exitCode, command }: Outcome =
    elsewhere === undefined ? await run(process.argv.slice(2)) : { exitCode: elsewhere };
  process.exitCode = exitCode;
  endIfLingering();
  return command;
}
