// Users' own statistics and models, which are JavaScript. Here they become a statistic and a process like any other.
import { Points } from "./geometry/points";
import { Window } from "./geometry/window";
import { Doubles } from "./memory";
import { Process } from "./processes/process";
import { Stream } from "./random/stream";
import { Statistic } from "./simulation";

/** `callback` is the number under which the host keeps a function. */
declare function measureInHost(callback: i32, points: Points, values: Doubles): void;
declare function generateInHost(callback: i32, stream: Stream, points: Points): void;

@final
class HostStatistic extends Statistic {
  callback: i32 = 0;

  measure(points: Points, values: Doubles): void {
    measureInHost(this.callback, points, values);
  }
}

/** @host */
export function createHostStatistic(callback: i32, width: i32): Statistic {
  const statistic = new HostStatistic(width);
  statistic.callback = callback;
  statistic.seesOrder = true;
  return statistic;
}

@final
class HostProcess extends Process {
  callback: i32 = 0;

  generate(stream: Stream, points: Points): void {
    generateInHost(this.callback, stream, points);
  }
}

/** @host */
export function createHostProcess(window: Window, callback: i32): Process {
  const process = new HostProcess(window);
  process.callback = callback;
  return process;
}

/** Uniform on [0, 1). @host */
export function drawUniform(stream: Stream): f64 {
  return stream.uniform();
}

/** Lets the host rewrite the columns of each pattern that has any. */
@final
class RecodedInHost extends Process {
  base!: Process;
  callback: i32 = 0;

  generate(stream: Stream, points: Points): void {
    this.base.generate(stream, points);
    if (points.count >= 0 && points.columnCount > 0) generateInHost(this.callback, stream, points);
  }
}

/** @host */
export function createRecodedInHost(base: Process, callback: i32): Process {
  const process = new RecodedInHost(base.window);
  process.base = base;
  process.callback = callback;
  return process;
}
