import { existsSync, readFileSync } from "node:fs";

const STATUS = "/proc/self/status";

/** The most memory that this process has held, in MB. On Linux, `maxRSS` would start at that of the benchmark itself. */
export function peakMegabytes() {
  if (!existsSync(STATUS)) return process.resourceUsage().maxRSS / 1024;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1]) / 1024;
}
