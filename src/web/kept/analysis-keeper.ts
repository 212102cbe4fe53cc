// An analysis in the store: its form and its files. The engine adds its rows and its result.
import type { Files } from "../settings.js";
import { isKeeping, Keeper, warnNotKept } from "./keeper.js";
import type { Work } from "./store.js";

/** Keeping a file copies it. */
const MOST_KEPT_BYTES = 1e9;

type Form = Pick<Work, "title" | "state" | "settings" | "seed" | "example" | "map">;

export class AnalysisKeeper extends Keeper {
  private keptFiles: File[] = [];
  private keptMap = "";
  private keeping: Promise<unknown> = Promise.resolve();
  /** Counts the times that the view turned to other points. */
  private subjects = 0;

  constructor() {
    super("analysis");
  }

  /** Before the form is filled with other points, so that nothing of the old ones is written over theirs. */
  leave(): void {
    this.subjects++;
  }

  /** Work that has rows or a result is never written over: the form then becomes new work beside it. */
  keep(form: Form, files: Files): Promise<unknown> {
    const { subjects } = this;
    return (this.keeping = this.keeping.then(async () => {
      const work = await this.current();
      if (subjects === this.subjects) this.write(form, files, !work || !!(work.bytes.rows ?? work.bytes.result));
    }));
  }

  keepMap(map: object): void {
    if (JSON.stringify(map) === this.keptMap) return;
    this.keptMap = JSON.stringify(map);
    this.change({ fields: { map } });
  }

  /** For work that has just been opened. */
  noteKept(files: Files, map: object): void {
    [this.keptFiles, this.keptMap] = [Object.values(files).flat(), JSON.stringify(map)];
  }

  private write(form: Form, files: Files, isNew: boolean): void {
    if (!isKeeping()) return this.close();
    const all = Object.values(files).flat();
    const bytes = all.reduce((sum, { size }) => sum + size, 0);
    if (bytes > MOST_KEPT_BYTES) {
      this.close();
      return warnNotKept("Its files are larger than 1 GB");
    }
    if (isNew) this.begin(form);
    else this.change({ fields: { ...form, shareDone: 0 } });
    const areKept =
      !isNew && all.length === this.keptFiles.length && all.every((file, k) => file === this.keptFiles[k]);
    if (!areKept) this.change({ drop: ["files"], add: { kind: "files", part: files, bytes } });
    this.noteKept(files, form.map ?? {});
  }
}
