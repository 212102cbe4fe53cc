// An analysis whose rows and result go to the browser's store from this thread, as they can be large.
import type { Progress } from "../../core/controls.js";
import type { Executor } from "../../execution/schedule.js";
import { changeWork, readParts, type Change } from "../kept/store.js";
import { analyse, type Request } from "./analysis.js";
import type { Presentation } from "./presentation.js";
import { remembering, type Piece } from "./remembering.js";

export type AnalysisUpdate = Progress | { notKept: unknown };

function bytesOf({ downloads, figures, drawn }: Presentation): number {
  const points = drawn?.patterns.reduce((sum, { n }) => sum + n, 0) ?? 0;
  const texts = [...downloads.map(({ content }) => content), ...figures.map(({ svg }) => svg)];
  return texts.reduce((sum, { length }) => sum + length, 2 * Float64Array.BYTES_PER_ELEMENT * points);
}

/** `id` names the kept work, if there is any. Its rows are used again if they are of this request. */
export async function analyseAndKeep(
  { request, id }: { request: Request; id: string | undefined },
  threads: Executor,
  onUpdate: (update: AnalysisUpdate) => void,
): Promise<Presentation> {
  if (!id) return analyse(request, threads, onUpdate);
  const change = (wanted: Change): Promise<void> => changeWork(id, wanted).catch((notKept) => onUpdate({ notKept }));
  let shareDone = 0;
  const keep = (part: Piece, bytes: number): void =>
    void change({ fields: { shareDone }, add: { kind: "rows", part, bytes } });
  const executor = remembering(threads, await readParts<Piece>(id, "rows"), keep);
  const part = await analyse(request, executor, (progress) => {
    shareDone = progress.done / progress.total;
    onUpdate(progress);
  });
  await change({
    fields: { state: "done" },
    drop: ["rows", "result"],
    add: { kind: "result", part, bytes: bytesOf(part) },
  });
  return part;
}
