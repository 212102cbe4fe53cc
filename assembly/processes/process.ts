import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { DATA_STREAM } from "../random/reserved";
import { Stream } from "../random/stream";

/** The count of a pattern that could not be drawn. */
export const FAILED = -1;

/** A point process seen through a window. */
export abstract class Process {
  constructor(public window: Window) {}

  /** Replaces `points` by a new realisation. */
  abstract generate(stream: Stream, points: Points): void;

  /** The same points in rough order of y, if it has a quick way to that. If not, it draws nothing and returns false. */
  generateInBands(_stream: Stream, _points: Points): bool {
    return false;
  }
}

/** @host */
export function createStream(): Stream {
  return new Stream();
}

/** @host */
export function generate(process: Process, stream: Stream, seed: f64, cell: i32, replicate: f64, points: Points): i32 {
  stream.restart(seed, cell, replicate, DATA_STREAM);
  process.generate(stream, points);
  return points.count;
}
