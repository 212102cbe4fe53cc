import { appendFileSync, closeSync, fstatSync, fsyncSync, openSync, statSync } from "node:fs";
import { PpstatError } from "../core/errors.js";
import { continueJournal, journalLine } from "../study/results/continuation.js";
import { readJournal, type Journal } from "../study/results/journal.js";
import type { Chunk } from "../study/running/batch.js";
import type { Tally } from "../study/running/tally.js";
import { checkPlainFile, onFile, protect, readBytes } from "./files.js";
import { note } from "./output.js";

/** It keeps one descriptor, so that its work never lands in another file that has since been given its name. */
export class JournalFile {
  /** Undefined for a new journal. */
  readonly stored: Journal | undefined;
  private descriptor = -1;
  private mark = "";

  /** Only reads. */
  constructor(private readonly path: string) {
    const text = checkPlainFile(path) ? new TextDecoder().decode(readBytes(path)) : "";
    this.stored = text === "" ? undefined : readJournal(JSON.stringify(path), text);
  }

  /** A plug-in goes on with the defaults that it began with. `asked` is what the study file says. */
  pluginDefaultsFor(asked: unknown): unknown {
    const withPlugin = this.stored && [this.stored, ...this.stored.earlier].find(({ plan }) => plan.plugin);
    if (!withPlugin) return asked;
    const begun = withPlugin.plan.study.pluginDefaults;
    if (asked !== undefined && asked !== begun) {
      throw new PpstatError(
        "journal-mismatch",
        `${withPlugin.name} was begun with other defaults for the plug-in, and a row must not mix them. It was left as it is. ` +
          'Leave out "pluginDefaults", or name a new journal.',
      );
    }
    if (asked !== begun)
      note(`The plug-in's own calls of ppstat keep the defaults of release ${begun}, as in the journal.`);
    return begun;
  }

  /** Adds what is stored to the tally. Nothing is written until the journal is known to be of the same study. */
  resume(tally: Tally): void {
    const { opening, mark, notes } = continueJournal(tally, this.stored);
    this.mark = mark;
    this.open();
    if (!this.stored && fstatSync(this.descriptor).size > 0)
      throw new PpstatError(
        "journal-mismatch",
        `Another run has just begun ${JSON.stringify(this.path)}. Name another file.`,
      );
    for (const each of notes) note(each);
    if (opening === "") return;
    this.append(opening);
    onFile("write", this.path, () => fsyncSync(this.descriptor));
  }

  record(chunk: Chunk): void {
    this.append(journalLine(chunk, this.mark));
  }

  close(): void {
    const [own, named] = [fstatSync(this.descriptor), statSync(this.path, { throwIfNoEntry: false })];
    closeSync(this.descriptor);
    if (own.ino !== named?.ino)
      note(
        `Warning: The journal ${JSON.stringify(this.path)} was moved, deleted or replaced during the run. The result is whole, but that name no longer holds its work.`,
      );
  }

  private open(): void {
    this.descriptor = onFile("write", this.path, () => openSync(this.path, "a"));
    protect(fstatSync(this.descriptor));
  }

  private append(text: string): void {
    onFile("write", this.path, () => appendFileSync(this.descriptor, text));
  }
}
