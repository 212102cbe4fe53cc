import { quoted } from "../../core/words.js";
import { sentenceOfPairs } from "../association/words.js";
import type { Reading, TypeColocation } from "./details.js";
import { READINGS } from "./readings.js";

export const NOTHING_FOUND =
  "There is no evidence that any two types lie together or apart, which is not proof that none do.";

/** Each reading's heading, and what it cannot show. `within` is the column of compartments. */
function wordsOf(within: string | undefined): Record<Exclude<Reading, "none">, [heading: string, caveat: string]> {
  const known = within === undefined ? undefined : `the compartments of ${quoted(within)}`;
  const remedy = " If the ground has known compartments, name their column with within (--within).";
  return {
    attract: ["These attract", `They are nearer than ${known ? `${known} explain` : "their common ground explains"}.`],
    together: ["These lie together", `They attract or share their ground, and the data cannot say which.`],
    avoid: [
      "These avoid each other",
      known
        ? `They keep apart, or hold different ground within ${known}.`
        : `They keep apart, or hold different ground.${remedy}`,
    ],
    apart: [
      "These lie apart",
      known
        ? `They have fewer neighbours than by chance, but ${known} may explain that, as may cells that cannot overlap.`
        : "They have fewer neighbours than by chance, but labels dealt at random would too, as among cells that cannot overlap.",
    ],
  };
}

export function describeReadings(
  pairs: readonly TypeColocation[],
  within: string | undefined,
  unit: string | undefined,
): string {
  const words = wordsOf(within);
  const sentences = (["above", "below"] as const).flatMap((side) =>
    Object.values(READINGS[side]).flatMap((reading) => {
      const [heading, caveat] = words[reading];
      const own = pairs.filter((pair) => pair.reading === reading).map((pair) => ({ ...pair, side }));
      return sentenceOfPairs(heading, own, unit).map((sentence) => `${sentence} ${caveat}`);
    }),
  );
  return sentences.join(" ") || NOTHING_FOUND;
}
