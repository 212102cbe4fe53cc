// An executor that keeps what it computes, so that an analysis that was cut off goes on from there. Rows depend on their
// job and their numbers alone, however the work was cut into tasks.
import crc from "crc-32";
import { secondsNow } from "../../core/clock.js";
import type { Span } from "../../core/spans.js";
import type { Executor } from "../../execution/schedule.js";
import type { SentJob, TaskArguments, TaskName, Timed } from "../../execution/tasks.js";
import type { Pattern } from "../../geometry/pattern.js";
import { digestOf } from "../../study/planning/content.js";
import { endOf, gapsIn, type Stretch } from "../../study/running/track.js";

export interface Piece extends Stretch {
  /** Names the job and its table. */
  table: string;
  value: unknown;
  seconds: number;
}

/** Less work than this is done again sooner than it is missed. */
const SECONDS_WORTH_KEEPING = 1;
const MOST_BYTES = 500e6;
/** A guess, for a sample's whole result. */
const RESULT_BYTES = 20_000;

/** `build` tells one version of the engine from another, whose rows may differ. */
function keyOfJob({ analysis, data, options }: SentJob, build: string): string {
  const briefly = (_: string, value: unknown): unknown =>
    ArrayBuffer.isView(value) ? crc.buf(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)) : value;
  return digestOf([build, crc.str(JSON.stringify([data, options], briefly)), analysis, options.seed]);
}

function joined(pieces: readonly Piece[], wanted: Stretch): Timed<"simulate"> {
  const width = (pieces[0].value as Float64Array).length / pieces[0].count;
  const value = new Float64Array(wanted.count * width);
  let seconds = 0;
  for (const piece of pieces) {
    const [first, end] = [Math.max(piece.first, wanted.first), Math.min(endOf(piece), endOf(wanted))];
    const own = (piece.value as Float64Array).subarray((first - piece.first) * width, (end - piece.first) * width);
    value.set(own, (first - wanted.first) * width);
    // The time that the rows first took keeps later tasks at their usual size.
    seconds += (piece.seconds * (end - first)) / piece.count;
  }
  return { value, seconds };
}

export function remembering(
  executor: Executor,
  earlier: readonly Piece[],
  keep: (piece: Piece, bytes: number) => void,
  { build = import.meta.url, afterSeconds = SECONDS_WORTH_KEEPING } = {},
): Executor {
  const began = secondsNow();
  const keys = new Map<string, string>();
  let room = MOST_BYTES;
  const tableOf = (job: SentJob, ...rest: unknown[]): string => {
    if (!keys.has(job.id)) keys.set(job.id, keyOfJob(job, build));
    return [keys.get(job.id), ...rest].join(" ");
  };

  async function piecesOf(table: string, wanted: Stretch, run: (gap: Stretch) => Promise<Timed<TaskName>>) {
    const known = earlier.filter(
      (each) => each.table === table && each.first < endOf(wanted) && wanted.first < endOf(each),
    );
    const fresh = gapsIn(wanted, known).map(async (gap): Promise<Piece> => {
      const piece = { table, ...gap, ...(await run(gap)) };
      const bytes = piece.value instanceof Float64Array ? piece.value.byteLength : RESULT_BYTES;
      if (secondsNow() - began >= afterSeconds && (room -= bytes) > 0) keep(piece, bytes);
      return piece;
    });
    return [...known, ...(await Promise.all(fresh))];
  }

  const ofSpans = (name: "simulate" | "measure") => async (job: SentJob, span: Span) => {
    const run = (gap: Stretch): Promise<Timed<typeof name>> => executor.run(name, [job, { ...span, ...gap }]);
    return joined(await piecesOf(tableOf(job, name, span.cell), span, run), span);
  };
  const tasks = {
    simulate: ofSpans("simulate"),
    measure: ofSpans("measure"),
    async measurePieces(job: SentJob, first: number, patterns: readonly Pattern[]) {
      const wanted = { first, count: patterns.length };
      const run = (gap: Stretch): Promise<Timed<"measurePieces">> =>
        executor.run("measurePieces", [job, gap.first, patterns.slice(gap.first - first, endOf(gap) - first)]);
      return joined(await piecesOf(tableOf(job, "pieces"), wanted, run), wanted);
    },
    whole: async (job: SentJob) =>
      (await piecesOf(tableOf(job, "whole"), { first: 0, count: 1 }, () => executor.run("whole", [job])))[0],
  };
  return {
    slots: executor.slots,
    taskSeconds: executor.taskSeconds,
    allThreads: executor.allThreads?.bind(executor),
    run: <Name extends TaskName>(name: Name, args: TaskArguments<Name>): Promise<Timed<Name>> =>
      name in tasks
        ? (tasks[name as keyof typeof tasks] as (...args: unknown[]) => Promise<never>)(...args)
        : executor.run(name, args),
  };
}
