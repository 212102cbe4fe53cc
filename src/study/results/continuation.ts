// Going on with a journal, wherever its text is kept.
import { PpstatError } from "../../core/errors.js";
import { counted, grouped } from "../../core/words.js";
import type { Chunk } from "../running/batch.js";
import type { Tally } from "../running/tally.js";
import { journalHeader, markOfHeader, type Journal } from "./journal.js";
import { restore } from "./restore.js";

export interface Continuation {
  /** To be added to the journal before any chunk. */
  opening: string;
  /** What its lines carry from then on. */
  mark: string;
  notes: string[];
}

export function journalLine(entry: Chunk | { replicates: number }, mark: string): string {
  return `${JSON.stringify({ ...entry, study: mark })}\n`;
}

/** Adds what is stored to the tally, and throws if it is of another study. Without `stored` the journal is a new one. */
export function continueJournal(tally: Tally, stored: Journal | undefined): Continuation {
  const header = journalHeader(tally.plan);
  if (!stored) return { opening: header, mark: markOfHeader(header), notes: [] };
  const damaged = restore(tally, stored);
  const lacking = tally.missing();
  if (tally.plan.obsolete && lacking.length > 0) {
    throw new PpstatError(
      "journal-mismatch",
      `${stored.name} is from release ${stored.release} and cannot be continued: ${tally.plan.obsolete}, so its rows would mix two procedures. ` +
        "It was left as it is, and ppstat merge still reads it. Name a new journal to run the study afresh.",
    );
  }
  const isPartial = lacking.some(({ columns, value }) => columns && value === undefined);
  const notes = [
    `Resuming with ${grouped(tally.done)} of ${counted(tally.total, "replicate")} done.${isPartial ? " Of the others, only the tests that lack them are run." : ""}`,
  ];
  if (damaged > 0)
    notes.push(
      `The journal has ${counted(damaged, "cut-off or damaged line")}, or lines of another study; such work is done again.`,
    );
  if (tally.lacksStoredPValues) notes.push("Some replicates were recorded without their p-values, and are done again.");

  const lineEnd = stored.isCutOff ? "\n" : "";
  const { version, replicates } = tally.plan.study;
  if (version > 1 && markOfHeader(header) !== stored.mark)
    return { opening: lineEnd + header, mark: markOfHeader(header), notes };
  const size = replicates > stored.replicates ? journalLine({ replicates }, stored.mark) : "";
  return { opening: lineEnd + size, mark: stored.mark, notes };
}
