import type { Warning } from "../../core/errors.js";
import { counted, lengthText, listed, quoted } from "../../core/words.js";
import type { Types } from "../../estimators/marks/coded.js";
import type { TypeAssociation } from "./details.js";

export function describePairs(pairs: readonly TypeAssociation[], unit: string | undefined): string {
  const sentences = (["avoid", "attract"] as const).flatMap((direction) => {
    const own = pairs
      .filter((pair) => pair.reject && pair.direction === direction)
      .sort((a, b) => Math.abs(b.effectSize) - Math.abs(a.effectSize));
    const named = own
      .slice(0, 3)
      .map(
        ({ from, to, reach }) =>
          `${quoted(from)} ${from === to ? "with itself" : `and ${quoted(to)}`}${reach === null ? "" : ` (up to about ${lengthText(reach, unit, 2)})`}`,
      );
    const more = own.length > 3 ? [counted(own.length - 3, "more pair")] : [];
    return own.length > 0
      ? `${direction === "avoid" ? "Segregated" : "Drawn together"}: ${[...named, ...more].join("; ")}.`
      : [];
  });
  return sentences.join(" ");
}

export function warningsFor(
  { labels, counts, warnings }: Types,
  common: readonly number[],
  pairs: number,
  { simulations, level, fewestPoints }: { simulations: number; level: number; fewestPoints: number },
): Warning[] {
  const rare = labels.filter((_, code) => !common.includes(code));
  const named = listed([
    ...rare.slice(0, 5).map((label) => `${quoted(label)} (${counts[labels.indexOf(label)]})`),
    ...(rare.length > 5 ? [`${rare.length - 5} more`] : []),
  ]);
  const found: Warning[] = [...warnings];
  if (rare.length > 0)
    found.push({
      code: "rare-types",
      message: `Types with fewer than ${counted(fewestPoints, "point")} are in no pair: ${named}. Merge them with others, or lower fewestPoints.`,
    });
  if (pairs > 1 && pairs > level * (simulations + 1)) {
    const message = `With ${counted(pairs, "pair")} and ${counted(simulations, "simulation")}, the adjusted p-values are valid but find only pairs that stand far out. Use at least ${Math.ceil(pairs / level)} simulations to find weaker ones.`;
    found.push({ code: "too-few-simulations", message });
  }
  return found;
}
