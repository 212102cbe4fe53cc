// How often comparisons of groups reject.
import { groupTest, PpstatError, type GroupOptions, type GroupResult, type Sample } from "ppstat";
import { claim, mean, printTable } from "../support.js";
import { randomNamed, type Random } from "../sweep/random.js";
import { times } from "./tissue.js";

export const EXPERIMENTS = Number(process.env.EXPERIMENTS ?? 500);
export const MOST_FALSE = 8;

export type Draw = (random: Random) => Sample[];
export type Case = [name: string, draw: Draw, options?: GroupOptions];

/** Each verdict's rate in percent, over the same experiments. */
export function ratesOf(
  [name, draw, options]: Case,
  variants: readonly GroupOptions[],
  verdicts: readonly ((result: GroupResult) => boolean)[] = [({ reject }) => reject],
): number[] {
  const random = randomNamed(name);
  const outcomes = times(EXPERIMENTS, (seed) => {
    const samples = draw(random);
    return variants.flatMap((variant) => {
      try {
        const result = groupTest(samples, { simulations: 199, seed, ...options, ...variant });
        return verdicts.map((verdict) => 100 * Number(verdict(result)));
      } catch (error) {
        if (error instanceof PpstatError && error.code === "too-few-points") return verdicts.map(() => NaN);
        throw error;
      }
    });
  });
  return outcomes[0].map((_, k) => mean(outcomes.map((row) => row[k]).filter(Number.isFinite)));
}

export function reportSizes(
  cases: readonly Case[],
  variants: readonly GroupOptions[],
  header: readonly string[],
): void {
  const rows = cases.map((each) => [each[0], ...ratesOf(each, variants)] as const);
  printTable(header, rows);
  claim(
    `the default rejects at most ${MOST_FALSE}%`,
    rows.every(([, rate]) => rate <= MOST_FALSE),
  );
}
