import { appendFileSync, existsSync } from "node:fs";
import { PpstatError } from "../core/errors.js";
import { counted, grouped } from "../core/words.js";
import { journalHeader, readJournal, restore, type StoredWork } from "../study/journal.js";
import type { Chunk } from "../study/replicates.js";
import type { Tally } from "../study/tally.js";
import { onFile, readBytes, writeWhole } from "./files.js";
import { note } from "./output.js";

export class JournalFile {
  private readonly text: string;
  /** Undefined for a new journal. */
  readonly stored: StoredWork | undefined;

  /** Only reads. */
  constructor(private readonly path: string) {
    this.text = existsSync(path) ? new TextDecoder().decode(readBytes(path)) : "";
    this.stored = this.text === "" ? undefined : readJournal(JSON.stringify(path), this.text);
  }

  /** Adds what is stored to the tally. Nothing is written until the journal is known to be of the same study. */
  resume(tally: Tally): void {
    const { stored } = this;
    if (!stored) return writeWhole(this.path, journalHeader(tally.plan));
    const damaged = restore(tally, stored);
    if (tally.plan.unrepeatable && tally.done < tally.total) {
      throw new PpstatError(
        "journal-mismatch",
        `${stored.name} is from release 0.1.0 and cannot be continued: ${tally.plan.unrepeatable}, so its rows would mix two procedures. ` +
          "It was left as it is, and ppstat merge still reads it. Name a new journal to run the study afresh.",
      );
    }
    note(`Resuming with ${grouped(tally.done)} of ${counted(tally.total, "replicate")} done.`);
    if (damaged > 0) note(`The journal has ${counted(damaged, "cut-off or damaged line")}; such work is done again.`);
    if (tally.lacksStoredPValues) note("Some replicates were recorded without their p-values, and are done again.");
    if (!this.text.endsWith("\n")) this.append("");
    const { replicates } = tally.plan.study;
    if (replicates > stored.replicates) this.append(JSON.stringify({ replicates }));
  }

  record(chunk: Chunk): void {
    this.append(JSON.stringify(chunk));
  }

  private append(line: string): void {
    onFile("write", this.path, () => appendFileSync(this.path, `${line}\n`));
  }
}
