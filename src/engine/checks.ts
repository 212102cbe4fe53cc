// Checks that every test makes of its data and options.
import { PpstatError, type Warning } from "../core/errors.js";
import { counted, percent } from "../core/words.js";
import { rejects } from "../inference/p-values.js";
import type { CommonOptions } from "./test.js";

export function checkEnoughPoints(what: string, n: number, fewest: number): void {
  if (n >= fewest) return;
  throw new PpstatError(
    "too-few-points",
    `${what} needs at least ${counted(fewest, "point")}, and the pattern has ${n}. Use a larger sample.`,
  );
}

export function simulationWarnings(
  options: CommonOptions & { alternative?: string },
  level: number,
  tails = options.alternative === "two-sided" ? 2 : 1,
): Warning[] {
  if (rejects(tails / (options.simulations + 1), level)) return [];
  const message =
    `With ${counted(options.simulations, "simulation")}, no pattern can be rejected at the ${percent(level)} level. ` +
    `Use at least ${Math.ceil(tails / level) - 1}.`;
  return [{ code: "too-few-simulations", message }];
}
