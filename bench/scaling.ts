import { duration, inFreshProcess, report } from "./harness.js";

export function run(): void {
  for (const task of ["K", "nearest"]) {
    for (const layout of ["uniform", "clustered", "duplicated"]) {
      const [small, large] = [1e5, 1e6].map((n) =>
        inFreshProcess<{ seconds: number; megabytes: number }>("fresh/scaling.js", layout, task, n),
      );
      const label = `${task}, ${layout}, 10⁶ points against 10⁵`;
      report(
        `${label}: time`,
        `${duration(large.seconds)} against ${duration(small.seconds)}`,
        large.seconds / small.seconds,
        { atMost: 13 },
      );
      report(
        `${label}: memory`,
        `${large.megabytes.toFixed(0)} MB against ${small.megabytes.toFixed(0)} MB`,
        large.megabytes / small.megabytes,
        { atMost: 13 },
      );
    }
  }
}
