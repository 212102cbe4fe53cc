// The league table as text and as CSV.
import { capitalised, counted, grouped, percent } from "../../core/words.js";
import { csvLine } from "../../report/csv.js";
import type { Section } from "../../report/results/sections.js";
import { sectionText } from "../../report/results/text.js";
import { paragraph } from "../text.js";
import type { League, Placing, Standing } from "./standings.js";
import { KINDS } from "./suite.js";

const points = (share: number): string => (100 * share).toFixed(1);
const rankText = ({ rank, tiedWith }: Placing): string =>
  rank === null ? "-" : `${rank}${tiedWith.length > 0 ? "=" : ""}`;

function tableOf({ ranking }: League): Section {
  const line = (each: Standing): string[] => [
    each.flagged ? "flagged" : rankText(each),
    each.builtIn ? each.test : `${each.test} *`,
    points(each.size),
    `${points(each.meanPower)} ±${points(each.meanPowerError)}`,
    ...KINDS.map((kind) => `${points(each.byKind[kind].meanPower)} (${rankText(each.byKind[kind])})`),
  ];
  return { header: ["Rank", "Test", "Size", "Mean power", ...KINDS.map(capitalised)], rows: ranking.map(line) };
}

function differencesOf(test: string, { ranking, differences }: League): Section {
  const others = ranking.filter((other) => other.test !== test && !other.flagged).map((other) => other.test);
  const line = (other: string): string[] => {
    const own = differences.filter(({ first, second }) =>
      [test, other].every((name) => name === first || name === second),
    );
    const cells = own.map(({ first, kind, difference, upper, tie }) => {
      const signed = `${first === test ? "+" : "-"}${points(difference)}`;
      return `${signed}${kind === "all" ? ` ±${points(upper - difference)}` : ""}${tie ? " tie" : ""}`;
    });
    return [other, ...cells];
  };
  return {
    heading: `The power of ${test} less that of each other test, on the same patterns, with a 95% interval`,
    header: ["", "Mean", ...KINDS.map(capitalised)],
    rows: others.map(line),
  };
}

function verdictOf({ test, flags, size, meanPower, nominalPower }: Standing, patterns: number): string {
  const lowered =
    meanPower < nominalPower
      ? ` Its powers are at the stricter cut-off that holds its size here; at its own, the mean is ${points(nominalPower)}.`
      : "";
  return flags.length > 0
    ? `${test} is flagged, and has no rank. ${flags.map(({ message }) => message).join(" ")}${lowered}`
    : `${test} passes the checks of size, rejecting ${percent(size)} of ${grouped(patterns)} random patterns.${lowered}`;
}

/** Paragraphs and tables, in order. */
export function leagueParts(league: League, subject: string): (string | Section)[] {
  const { suite, standard, seed, replicates, nullReplicates, level, ranking, alternatives } = league;
  const own = ranking.filter(({ builtIn }) => !builtIn);
  const head =
    `Benchmark ${suite}${standard ? "" : ", with its seed or replicates changed"}: ${subject}. Percentages rejected at the ` +
    `${percent(level)} level, of ${grouped(nullReplicates)} random patterns and ${counted(replicates, "pattern")} from ` +
    `each of ${alternatives.length} alternatives, with seed ${seed}.`;
  const key =
    "A rank counts the tests that are clearly better, and = marks a test that is tied with another. Comparisons are " +
    `paired, and allow for their number. ± is a standard error.${own.length > 0 ? " * is from a plug-in." : ""}`;
  const judged = ranking.filter(({ builtIn, flagged }) => !builtIn || flagged);
  return [
    head,
    tableOf(league),
    key,
    ...judged.map((each) => verdictOf(each, nullReplicates)),
    ...own.filter(({ flagged }) => !flagged).map(({ test }) => differencesOf(test, league)),
  ];
}

export function leagueText(league: League, subject: string): string {
  const parts = leagueParts(league, subject);
  return parts.map((part) => (typeof part === "string" ? paragraph(part) : sectionText(part))).join("\n\n");
}

export function leagueCsv({ suite, ranking, alternatives }: League): string {
  const columns = ["rank", "test", "builtIn", "size", "sizeError", "meanPower", "meanPowerError"] as const;
  const ofKinds = KINDS.flatMap((kind) => [kind, `${kind}Rank`]);
  const header = ["suite", ...columns, "flags", "tiedWith", ...ofKinds, ...alternatives.map(({ name }) => name)];
  const line = (each: Standing): unknown[] => [
    suite,
    ...columns.map((column) => each[column]),
    each.flags.map(({ code }) => code).join("; "),
    each.tiedWith.join("; "),
    ...KINDS.flatMap((kind) => [each.byKind[kind].meanPower, each.byKind[kind].rank]),
    ...each.powers,
  ];
  return [header, ...ranking.map(line)].map(csvLine).join("\n");
}
