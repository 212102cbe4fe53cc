// A comparison of groups in plain words.
import { counted, figure, lengthText, listed, percent, quoted, someListed } from "../../core/words.js";
import { FEWEST_TO_BE_TYPICAL } from "./common-shift.js";
import type { GroupDesign } from "./design.js";
import type { CurveComparison, GroupContrast, GroupDetails, GroupReading, PairComparison } from "./details.js";
import { countsPairs, isOfAllPairs, type Resolved } from "./options.js";

export const NO_EVIDENCE = "There is no evidence that the groups differ, which is not proof that they are alike.";

export interface Wording {
  readonly options: Resolved;
  readonly unit: string | undefined;
  /** Why the design cannot reject, if it cannot. */
  readonly impossible: string | undefined;
}

export function hypothesisOf(design: GroupDesign | undefined, options: Resolved): string {
  const { summary, numeric, paired, relativeTo } = options;
  const what = `${summary} function${isOfAllPairs(options) ? " of every pair of types" : ""}`;
  const [first] = design?.rows ?? [];
  const allowed = [
    ...(first?.block === undefined ? [] : ["blocks"]),
    ...Object.keys(first?.covariates ?? {}).map(quoted),
  ];
  const claim = numeric
    ? `The subjects' ${what} neither rises nor falls with their number`
    : `${paired ? "Each subject has in every group" : "The subjects of every group have"} the same ${what} on average`;
  const against = {
    window: "",
    points: ", relative to all the points",
    both: ", relative to the window or else to all the points",
  };
  return `${claim}${against[relativeTo ?? "window"]}${allowed.length > 0 ? `, allowing for ${listed(allowed)}` : ""}.`;
}

export function whereText(differences: GroupDetails["differences"], unit: string | undefined): string {
  const ranges = differences
    .slice(0, 3)
    .map(({ from, to }) =>
      from === to
        ? `at a distance of ${lengthText(from, unit, 3)}`
        : `at distances from ${figure(from, 3)} to ${lengthText(to, unit, 3)}`,
    );
  return ranges.length > 0 ? listed(ranges) : "over the distances as a whole, though at no single one";
}

const shareText = (share: number): string => `${figure(100 * Math.abs(share), 2)}%`;

/** As in: 40% more neighbours within 30 µm in "treated" than in "control". */
function effectText(
  { effectSize, effectAt, between }: Pick<CurveComparison, "effectSize" | "effectAt" | "between">,
  { options, unit }: Wording,
): string {
  const [size, distance, isUp] = [shareText(effectSize), lengthText(effectAt, unit, 3), effectSize > 0];
  const what = countsPairs(options)
    ? `neighbours ${options.summary === "pcf" ? "at" : "within"} ${distance}`
    : `${options.summary} at ${distance}`;
  if (!between) return `a ${isUp ? "rise" : "fall"} in ${what}, of ${size} of the mean for each unit of the number`;
  const change = countsPairs(options) ? `${size} ${isUp ? "more" : "fewer"}` : `a ${size} ${isUp ? "higher" : "lower"}`;
  return `${change} ${what} in ${quoted(between[1])} than in ${quoted(between[0])}`;
}

/** What a difference by one reference alone suggests. */
const SUGGESTIONS: Record<Exclude<GroupReading, "differs" | "none">, [finding: string, cause: string]> = {
  "window-only": [
    "relative to the window only",
    "Holes that the windows do not show do that, and so does a change in how all the points are packed. Masks of the tissue would tell which.",
  ],
  "points-only": [
    "relative to all the points only",
    "A common third type does that when its amount or its packing differs, since it changes what is expected of every other pair.",
  ],
  "like-most": [
    "not clearly more than most pairs do",
    'Holes or solid nests that leave the types less ground do that, together with a change in a common type. So do most types truly gathering in one place. If you can rule out the first, use relativeTo "window".',
  ],
  opposed: [
    "in opposite directions by the two references",
    "The points as a whole then differ more than the pair does, in their packing or in holes that the windows do not show.",
  ],
};

const LOOK_ALIKES = {
  window: "Holes that the windows do not show would look the same, if the groups differ in them.",
  points: "A common third type would look the same, if the groups differ in its amount or packing.",
  both: "With so few pairs to compare, a change in the ground that these types share would look the same, as when solid nests of another type grow, or holes and its amount both differ.",
};

/** `family` is the number of pairs that were tested. */
function caveatOf(options: Resolved, family: number): string[] {
  const { relativeTo = "window" } = options;
  return [
    ...(countsPairs(options) ? ["Neighbours are counted relative to how common the points are."] : []),
    ...(relativeTo === "both" && family >= FEWEST_TO_BE_TYPICAL ? [] : [LOOK_ALIKES[relativeTo]]),
  ];
}

const found = (contrasts: readonly GroupContrast[]): GroupContrast[] => contrasts.filter(({ reject }) => reject);

function neededText(count: string, { options: { change = 0, power = 0.8, paired, numeric } }: Wording): string {
  const aim = `a ${change > 0 ? "rise" : "fall"} of ${shareText(change)}${numeric ? " for each unit" : ""}`;
  return `To find ${aim} with a power of ${percent(power)} takes about ${count} subjects ${paired ? "seen in each group" : numeric ? "in all" : "in each group"}`;
}

function noEvidence({ options, impossible }: Wording, usual: string): string {
  if (impossible) return `These data cannot show a difference, however large. ${impossible}`;
  return options.numeric ? "There is no evidence of a slope, which is not proof that there is none." : usual;
}

export function conclusionOfCurve(
  comparison: CurveComparison,
  differences: GroupDetails["differences"],
  wording: Wording,
): string {
  const { reading, contrasts, subjectsNeeded } = comparison;
  const { options, unit } = wording;
  const needed = subjectsNeeded ? [`${neededText(figure(subjectsNeeded.alone), wording)}.`] : [];
  if (reading === "none") return [noEvidence(wording, NO_EVIDENCE), ...needed].join(" ");
  if (reading !== "differs") {
    const [finding, cause] = SUGGESTIONS[reading];
    return [`The groups differ ${finding}, which is no evidence about these types themselves.`, cause, ...needed].join(
      " ",
    );
  }
  const effects = options.numeric
    ? [effectText(comparison, wording)]
    : found(contrasts).map((each) => effectText(each, wording));
  return [
    `${options.numeric ? "There is a slope" : "The groups differ"} ${whereText(differences, unit)}.`,
    `There ${countsPairs(options) && !options.numeric ? "are" : "is"} ${effects.slice(0, 6).join("; ")}${effects.length > 6 ? "; and more" : ""}.`,
    ...caveatOf(options, 1),
    ...needed,
  ].join(" ");
}

const pairText = ({ from, to }: PairComparison): string =>
  `${quoted(from)} with ${from === to ? "itself" : quoted(to)}`;

const MOST_NAMED = 5;

function neededOfPairs(pairs: readonly PairComparison[], wording: Wording): string[] {
  const middleOf = (key: "alone" | "amongAll"): number | undefined => {
    const counts = pairs.flatMap(({ subjectsNeeded }) => subjectsNeeded?.[key] ?? []).sort((a, b) => a - b);
    return counts[counts.length >> 1];
  };
  const [alone, amongAll] = [middleOf("alone"), middleOf("amongAll")];
  if (alone === undefined) return [];
  return [
    `${neededText(figure(amongAll!), wording)} for the median pair, or ${figure(alone)} if it is chosen beforehand and tested alone.`,
  ];
}

export function conclusionOfPairs(pairs: readonly PairComparison[], wording: Wording): string {
  const having = (wanted: GroupReading): PairComparison[] =>
    pairs
      .filter(({ reading }) => reading === wanted)
      .sort((a, b) => a.adjustedPValue - b.adjustedPValue || Math.abs(b.effectSize) - Math.abs(a.effectSize));
  const differing = having("differs");
  const named = differing.slice(0, MOST_NAMED).map((pair) => `${pairText(pair)} (${effectText(pair, wording)})`);
  const more = differing.length > MOST_NAMED ? `; and ${counted(differing.length - MOST_NAMED, "other")}` : "";
  const verb = wording.options.numeric ? ["has a slope", "have a slope"] : ["differs", "differ"];
  const verdict =
    differing.length > 0
      ? [
          `${differing.length} of ${counted(pairs.length, "pair")} ${verb[Number(differing.length > 1)]}: ${named.join("; ")}${more}.`,
          ...caveatOf(wording.options, pairs.length),
        ]
      : [
          noEvidence(
            wording,
            having("like-most").length > 0
              ? `Most of the ${counted(pairs.length, "pair")} move together, and none stands out from the rest.`
              : `There is no evidence that any of ${counted(pairs.length, "pair")} differs, which is not proof that they are alike.`,
          ),
        ];
  const hints = Object.entries(SUGGESTIONS).flatMap(([reading, [finding, cause]]) => {
    const own = having(reading as GroupReading);
    const verbs = own.length === 1 ? "differs" : "differ";
    return own.length === 0
      ? []
      : `${someListed(own.map(pairText), 3)} ${verbs} ${finding}, and ${own.length === 1 ? "is" : "are"} not counted. ${cause}`;
  });
  return [...verdict, ...hints, ...neededOfPairs(pairs, wording)].join(" ");
}
